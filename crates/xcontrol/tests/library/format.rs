//! The formatter. `invariants` and the conformance suite prove that it is harmless.

use xcontrol::{Checker, Document, Settings, Source};

fn format(checker: &Checker, text: &str) -> String {
    checker.format(&checker.parse(text)).apply(&Source::from(text.to_owned())).into_text()
}

#[test]
fn indentation_and_spacing_are_evened_out() {
    let messy = "  # top\r\n $chrg   1 # q\r\n$constrain  \r\n# why\r\nforce constant = 0.5\r\n      distance :1 , 2,  1.5#c\r\n  \r\n# next\r\n$scan\r\n angle:1,2,3,90 ;90, 100,5\r\n$set\r\nmdtime   5\r\n$end";
    let even = "# top\r\n$chrg 1  # q\r\n$constrain\r\n   # why\r\n   force constant=0.5\r\n   distance: 1,2,1.5  #c\r\n\r\n# next\r\n$scan\r\n   angle: 1,2,3,90; 90,100,5\r\n$set\r\n   mdtime 5\r\n$end";
    assert_eq!(format(&Checker::new(), messy), even);
}

#[test]
fn the_indent_is_a_setting() {
    let checker = Checker::new().with_settings(Settings::parse("format.indent = 1").unwrap());
    assert_eq!(format(&checker, "$opt\n   maxcycle=5\n"), "$opt\n maxcycle=5\n");
}

#[test]
fn what_is_not_ours_to_touch_stays() {
    let texts = [
        "$coord\n 0.0  0.0 0.0   h  \n\n$eht  charge=0\n$end\n",
        "$opt\n   # xcontrol: off\n   logfile=a\n maxcycle  = 5\n# xcontrol: on\n",
        "$write\n   output file=a , b\n",
        "$chrg-1\n$spin=1\n",
        "$md\n   temp=0, 5\n",
    ];
    for text in texts {
        assert_eq!(format(&Checker::new(), text), text);
    }
}

#[test]
fn a_tab_is_left_to_the_fixer() {
    let formatting = Checker::new().format(&Document::parse("$fix\n\tatoms : 1\n"));
    assert_eq!((formatting.edits, formatting.left_alone), (vec![], vec![1]));
}
