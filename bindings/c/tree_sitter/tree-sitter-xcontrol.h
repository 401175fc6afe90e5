#ifndef TREE_SITTER_XCONTROL_H_
#define TREE_SITTER_XCONTROL_H_

typedef struct TSLanguage TSLanguage;

#ifdef __cplusplus
extern "C" {
#endif

/* The xcontrol grammar. Compile src/parser.c with src/ on the include path to get it. */
const TSLanguage *tree_sitter_xcontrol(void);

#ifdef __cplusplus
}
#endif

#endif
