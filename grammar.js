/**
 * @file Grammar for xcontrol, the input format of the xtb program
 * @license MIT
 *
 * The grammar knows lines, not names: which groups and keys exist is the schema's business.
 * Every character fits some token, so no text gives an ERROR node.
 */

// Unicode white space without the line feed, plus the characters of no width.
// xtb takes only the plain space as blank, but the tree shows what the author sees.
// NUL is here because the generated lexer matches it only in a class that names it.
const BLANK = String.raw`\x00\t\x0B\x0C\r \x85\xA0\xAD\u1680\u2000-\u200F\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF`;

const DIGITS = /[0-9]+/;
const SIGN = optional(/[+-]/);
const EXPONENT = seq(/[eEdD]/, SIGN, DIGITS);
const DECIMAL = choice(seq(DIGITS, '.', optional(DIGITS)), seq('.', DIGITS));

// Not a rule: a rule that matches nothing at the end of the text makes runtimes up to 0.27.1
// abort on an incremental parse.
const LINE_END = choice(/\n/, eof());

export default grammar({
  name: 'xcontrol',

  extras: _ => [new RustRegex(`[${BLANK}]`)],

  rules: {
    document: $ => seq(repeat(bodyLine($)), repeat($.section)),

    section: $ => seq(field('header', $.header), LINE_END, repeat(bodyLine($))),

    header: $ => seq(
      field('name', $.name),
      optional(field('argument', $.value)),
      optional(field('comment', $.comment)),
    ),

    option: $ => seq(
      field('key', alias($._phrase, $.key)),
      field('operator', $.operator),
      optional(field('value', $.value)),
      optional(field('comment', $.comment)),
    ),

    value: $ => repeat1(choice($.integer, $.real, $.range, $.word, $.separator)),

    name: _ => token(prec(1, /\$[A-Za-z0-9_]+/)),

    operator: _ => /[=:]/,

    // On a tie the earlier token wins, so the numbers stand before `word`.
    integer: _ => token(seq(SIGN, DIGITS)),

    real: _ => token(seq(SIGN, choice(seq(DECIMAL, optional(EXPONENT)), seq(DIGITS, EXPONENT)))),

    range: _ => token(seq(DIGITS, '-', DIGITS)),

    word: _ => new RustRegex(`[^${BLANK}\\n#,;:=]+`),

    separator: _ => /[,;:=]/,

    comment: _ => /#([^\n]*[^\x00\r\n])?/,

    // A key if an operator follows, and plain text otherwise.
    _phrase: _ => trimmed(`[^${BLANK}\\n#=:]`, '#=:'),

    _keyless: _ => trimmed('[=:]', '#'),
  },
});

/** Any line that is not a header. */
function bodyLine($) {
  const text = choice(alias($._phrase, $.text), alias($._keyless, $.text));
  return choice(/\n/, seq(choice($.option, $.comment, seq(text, optional($.comment))), LINE_END));
}

/** A token from the character class `first` to the last non-blank before one of `stops`. */
function trimmed(first, stops) {
  return new RustRegex(`${first}([^\\n${stops}]*[^${BLANK}\\n${stops}])?`);
}
