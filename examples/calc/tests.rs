//! What `calc` answers, and what it makes of text as people save it.

use crate::answer_all;
use crate::input::Lines;
use crate::operations::Options;
use std::io::BufRead;

/// The tests are not optimised, so a search that must fail is kept short.
pub const BRIEF: Options = Options { bits: None, effort: 0.1 };

pub fn run(input: impl BufRead, bits: Option<u32>) -> (String, bool) {
    let mut out = Vec::new();
    let all_answered = answer_all(Lines::new(input), Options { bits, ..BRIEF }, &mut out).unwrap();
    (String::from_utf8(out).unwrap(), all_answered)
}

pub fn answer(line: &str) -> String {
    run(line.as_bytes(), None).0.trim_end().to_owned()
}

#[test]
fn every_operation() {
    let cases = [
        ("mul 192 192 3053", "228"),
        ("pow 37 35 561", "265"),
        ("gcd 3053 1207", "71"),
        ("inv 43 48", "19"),
        ("inv 7 7", "none"),
        ("inv 3 1", "0"),
        ("jacobi -46 17", "-1"),
        ("jacobi -1 7", "-1"),
        ("kronecker -5 -8", "1"),
        ("sqrt 13 43", "20"),
        ("secret-sqrt 25 0xffffffffffffffffffffffffffffffff000000000000000000000001", "5"),
        ("prime 561", "false"),
        ("fermat 561 37", "pass"),
        ("solovay-strassen 561 5", "composite"),
        ("miller-rabin 561 103", "pass"),
        ("lucas 5459", "pass"),
        ("roots 17 2^5", "7 9 23 25"),
        ("roots 6 5 13", "none"),
        ("phi 2^2 3", "4"),
        (
            "phi 2^257",
            "115792089237316195423570985008687907853269984665640564039457584007913129639936",
        ),
        ("crt 2 5 1 7", "22 35"),
        ("linear 6 18 36", "3 6"),
        ("quadratic 1 1 1 13", "3 9"),
        ("class 6 5 13", "10"),
        ("principal-root 228 43 71", "1399"),
        ("factor 3053 192 1399", "43 71"),
        ("gm-encrypt 91 5 1 11", "59"),
        ("gm-decrypt 7 13 5 59", "1"),
        ("paillier-encrypt 3053 1000 192", "8883877"),
        ("paillier-decrypt 43 71 8883877", "1000"),
        ("paillier-decrypt 7 11 4624 5652", "42"),
        ("phi 2^101-1", "2535301200456117678030064007904"),
    ];
    assert_answers(&cases);
    for name in crate::forms::FORMS.iter().map(|form| form.name()) {
        assert!(
            cases.iter().any(|(line, _)| line.split(' ').next() == Some(name)),
            "{name} is not tested"
        );
    }
}

fn assert_answers(cases: &[(&str, &str)]) {
    for (line, expected) in cases {
        assert_eq!(answer(line), *expected, "{line}");
    }
}

#[test]
fn negative_operands() {
    assert_answers(&[
        ("mul -3 -4 10", "2"),
        ("pow -3 -3 100", "37"),
        ("pow 2 -1 10", "none"),
        ("gcd -4 -6", "2"),
        ("inv -3 10", "3"),
        ("sqrt -1 13", "5"),
        ("secret-sqrt -1 13", "5"),
        ("prime -7", "false"),
        ("miller-rabin 561 -1", "pass"),
        ("roots -1 5 13", "8 18 47 57"),
        ("crt -1 5 -2 7", "19 35"),
        ("linear -6 -18 36", "3 6"),
        ("quadratic -1 -1 -1 13", "3 9"),
        ("class -59 5 13", "10"),
        ("principal-root -2825 43 71", "1399"),
        ("factor 3053 -192 1399", "43 71"),
        ("gm-encrypt 77 -1 1 -2", "73"),
        ("gm-decrypt 7 11 -1 73", "1"),
        ("paillier-encrypt 77 -1 -1", "76"),
    ]);
}

#[test]
fn moduli_in_any_form() {
    assert_answers(&[
        ("phi 1", "1"),
        ("roots 5 1", "0"),
        ("phi 6 10 2^2 7^0", "64"),
        ("phi 4294967279*4294967291", "18446743970630336620"),
        ("quadratic 2 3 1 12", "7 11"),
        ("roots 4 (2^127-1)^2", &format!("2 {}", answer("mul -2 1 (2^127-1)^2"))),
    ]);
    let phi = answer("gcd (2^89-2)*(2^127-2) 0");
    assert_eq!(answer("phi (2^89-1) * (2^127-1)"), phi);
    assert_eq!(answer("phi 2^89-1, 2^127-1"), phi);
    assert_eq!(answer("phi ((2*2^88-1)*(2*2^126-1))^1"), phi);
}

#[test]
fn arguments_as_people_paste_them() {
    assert_answers(&[
        ("gcd 12,345", "3"),
        ("gcd 12,345 5", "5"),
        ("gcd(12, 18)", "6"),
        ("gcd,12,18,,", "6"),
        ("prime 2^127 \u{2212} 1", "true"),
        ("prime 1 000 003", "true"),
        ("phi 1\u{202f}000\u{202f}003", "1000002"),
        ("phi 7\u{a0}101", "600"),
        ("gcd 12\u{a0}018", "6"),
        ("phi 2 003", "2"),
        ("jacobi -+1 7", "-1"),
        ("prime 10^9 +7", "true"),
        ("phi 2^5 +3", "32"),
        ("miller\u{2212}rabin 561 103", "pass"),
    ]);
}

#[test]
fn every_width_agrees() {
    for bits in crate::request::WIDTHS {
        assert_eq!(run(&b"sqrt 13 43"[..], Some(bits)).0, "20\n");
    }
    assert_eq!(answer(&format!("gcd 0x{} 15", "f".repeat(2048))), "15");
    assert!(run(&b"phi 2^256"[..], Some(256)).0.contains("over 256 bits"));
}

#[test]
fn text_as_people_save_it() {
    let text = "\u{feff}# a comment\r\n\r\n SQRT\t0X0D\u{a0}4_3 # more\rjacobi \u{2212}46 +17\ngcd 0xFF 0x00_0f";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for text in [text, &text[3..]] {
        for bytes in
            [text.as_bytes().to_vec(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]
        {
            assert_eq!(run(&bytes[..], None), ("20\n-1\n15\n".to_owned(), true));
        }
    }
}

#[test]
fn refusals_name_their_cause_and_later_lines_run() {
    let (too_large, too_long) = (format!("prime 0x1{}", "0".repeat(2048)), "1".repeat(300_000));
    let cases = [
        (too_large.as_str(), "over 8192 bits"),
        (too_long.as_str(), "line is too long"),
        ("phi 3^6000", "over 8192 bits"),
        ("phi 2^99999999999", "over 8192 bits"),
        ("roots 0 2^100", "too many roots"),
        ("quadratic 0 0 0 0x1fffffffffffffff", "too many roots"),
        ("quadratic 0 0 0 2^64", "N = `2^64`: too many roots"),
        ("phi 2^8000 3^200", "N = `2^8000`, N = `3^200`: together the moduli are over 8192 bits"),
        ("phi 15 2^1277-1", "error: N = `2^1277-1`: a composite of 1277 bits was not split"),
        ("sqrt 4 15", "P = `15`: the number is not prime; give an odd prime, or use roots"),
        ("class 2 7 15", "error: Q = `15`: the number is not prime"),
        ("jacobi 5 12", "N = `12`: the modulus is even, but must be odd; use kronecker"),
        ("mul 2 2 0", "M = `0`: the modulus is zero"),
        ("crt 1 5 -1 0", "error: M = `0`: the modulus is zero"),
        ("class 5 5 13", "A = `5`: the number shares a factor"),
        ("gm-encrypt 91 5 2 11", "BIT = `2` is no bit: give 0 or 1"),
        ("paillier-encrypt 77 5 14", "R = `14`: the number shares a factor"),
        ("paillier-decrypt 7 11 0", "C = `0`: a ciphertext is zero"),
        ("paillier-decrypt 7 11 4624 606", "G = `606`: the number is no generator"),
        ("phi 2^1277-1", "search longer with --effort"),
        ("phi 7,101", "`7,101` can be read in two ways"),
        ("phi 10\u{202f}403", "two ways"),
        ("roots 4 1 001", "two ways"),
        ("phi 10^9 +7", "two ways"),
        ("roots 10^9 +7 13", "two ways"),
        ("prime 00:01:", "more bytes"),
        ("jacobi 5 -7", "N = `-7` is negative: use kronecker"),
        ("gcd 4,,6", "no number before it"),
        ("gcd 0x 2", "A = `0x`: the text is not a number"),
        ("gcd 2 1.5", "B = `1.5`: the number has a decimal point"),
        ("pow 2 3 -5", "M = `-5` is negative"),
        ("crt 1 2 3", "number of arguments"),
        ("roots 1", "number of arguments"),
        ("cube 8", "unknown operation"),
    ];
    for (line, cause) in cases {
        let (out, all_answered) = run(format!("{line}\ngcd 4 6\n").as_bytes(), None);
        assert!(!all_answered && out.starts_with("error: ") && out.contains(cause), "{out}");
        assert_eq!(out.lines().skip(1).collect::<Vec<_>>(), ["2"]);
    }
}

#[test]
fn a_stray_nul_hides_no_line() {
    for start in ["#\0\n", "#\0\r\n", "#\0 a\n", "\0\n", "\0#\n", "\n\0#\0\n", "x\0\n", "#\0\n\n"] {
        for end in ["", "\n", "\n\0"] {
            let (out, _) = run(format!("{start}gcd 4 6{end}").as_bytes(), None);
            assert!(out.lines().any(|line| line == "2"), "{start:?} {end:?}: {out}");
        }
    }
    assert_eq!(run(&b"#\0\ngcd 4 6\n"[..], None), ("2\n".to_owned(), true));
    assert!(run(&b"#\0\ncube 8\n"[..], None).0.contains("unknown operation `cube`"));
    // Half of each of these letters is a line end in UTF-8.
    for text in ["# \u{4e0a}\u{10d}\ngcd 4 6\n", "gcd 4 6 # \u{4e0a}\u{10d}"] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            assert_eq!(run(&bytes[..], None), ("2\n".to_owned(), true));
        }
    }
}

#[test]
fn a_comment_hides_no_command_line() {
    let mut out = Vec::new();
    assert!(answer_all([Ok("# a\n# b\ngcd 4 6".to_owned())].into_iter(), BRIEF, &mut out).unwrap());
    assert_eq!(out, b"2\n");
}
