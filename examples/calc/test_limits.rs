//! Long lines and long answers. Memory and work are counted, never timed.

use crate::answer_all;
use crate::crt::MAX_SHORT;
use crate::input::{Lines, MAX_LINE};
use crate::plain_list::is_plain_list;
use crate::request::{Request, form_of, is_prime};
use crate::test_heap::peak;
use crate::tests::{BRIEF, answer, run};
use quadres::crypto_bigint::U8192;
use std::io::{self, BufReader, Read};

/// The lines have a sixteenth of the greatest length, and get a thirty-second of 128 MB.
#[test]
fn memory_follows_the_length_of_the_line() {
    let distinct: String = (2..3500).map(|k| format!("*{k}")).collect();
    let repeated = |word: &str| word.repeat(MAX_LINE / 16 / word.len());
    let cases = [
        (format!("phi{}", repeated(" 1")), "1\n"),
        (format!("roots -1 5{}", repeated(" 1")), "2 3\n"),
        (format!("crt{}", repeated(" 1 2")), "1 2\n"),
        (format!("crt{} 0 3", repeated(" 0 9^2500 0 9^2499") + " 1 3"), "none\n"),
        (format!("phi{}", repeated(" 9^2500")), "error: "),
        (format!("phi 7+0{distinct}"), "6\n"),
        (format!("phi 0{distinct}"), "error: "),
    ];
    for (line, expected) in cases {
        let ((out, _), bytes) = peak(|| run(line.as_bytes(), None));
        assert!(out.starts_with(expected) && bytes < 4_000_000, "{line:.20}: {bytes}, {out:.80}");
    }
}

#[test]
fn a_list_of_roots_is_held_once() {
    let line = [Ok("quadratic 0 256 256 2^8191".to_owned())].into_iter();
    let (all_answered, bytes) = peak(|| answer_all(line, BRIEF, &mut io::sink()).unwrap());
    // The room for the primes is 2 MiB, and a root is 1 KiB.
    assert!(all_answered && bytes < (2 << 20) + 256 * 1500, "{bytes}");
}

#[test]
fn a_command_line_has_bounds_too() {
    let refusal = Request::parse(&format!("phi{}", " 1".repeat(MAX_LINE / 2 + 1))).err().unwrap();
    assert!(refusal.to_string().starts_with("too many numbers"));
}

#[test]
fn primes_are_tested_last_and_once() {
    let tests = |text: String| {
        let (words, mut count) = (Vec::from_iter(text.split(' ')), 0);
        let is_plain = is_plain_list(form_of("phi").unwrap().0, &words, |n| {
            count += 1;
            n.bit_width_vartime() > 64 || is_prime(n)
        });
        (is_plain, count)
    };
    let wide = |k: usize| format!("0x{}{k:03}", "f".repeat(1997));
    for last in ["001", "003", "x"] {
        assert_eq!(tests(format!("{} ", wide(0)).repeat(100) + last), (false, 0));
    }
    assert_eq!(tests(wide(0) + " 001"), (false, 0));
    assert_eq!(tests(wide(0) + " 009"), (false, 1));
    assert_eq!(tests("3 ".repeat(1000) + "003"), (true, 1));
    assert_eq!(tests((0..100).map(|k| wide(k) + "^0 ").collect::<String>() + "003"), (true, 3));
}

#[test]
fn overlapping_divisors_are_made_coprime() {
    let shown = |line: &str, n: u64| {
        crate::divisors::shown(&Request::parse(line).unwrap().unwrap(), &U8192::from(n))
    };
    assert_eq!(shown("phi 0*30*42*70*11+210", 210), [2u8, 3, 5, 7].map(U8192::from));
    assert_eq!(shown("phi 2^20 2^30 35", 35 << 50), [2u8, 35].map(U8192::from));
    assert_eq!(shown("phi 1024 32768 1", 1 << 25), [U8192::from(32u8)]);
    let [p, q, r] = ["(2^89-1)", "(2^107-1)", "(2^127-1)"];
    let product = |a: &str, b: &str| answer(&format!("gcd {a}*{b} 0"));
    assert_eq!(
        answer(&format!("phi {} {}", product(p, q), product(q, r))),
        answer(&format!("gcd ({p}-1)*({q}-1)*{q}*({r}-1) 0"))
    );
}

#[test]
fn long_and_short_lists_of_congruences_agree() {
    let lists = [
        "2 5 1 7",
        "-1 12 5 18 23 8",
        "1 4 2 6",
        "1 4 2 6 0 0",
        "5 6^40 5+6^40 10^30*3 -7 7^50",
        "3 2^100 3 2^200 3 2^50",
        "0 2^200 0 3^100 1 2",
        "1 2 0 2^200 0 3^100",
        "0 2^8000 0 3^200",
    ];
    for (list, bits) in lists.into_iter().flat_map(|list| [(list, None), (list, Some(256))]) {
        let [short, long] = [0, MAX_SHORT].map(|padding| {
            let out = run(format!("crt {list}{}", " 0 1".repeat(padding)).as_bytes(), bits).0;
            // A refusal names the arguments first.
            out.rsplit(": ").next().unwrap().to_owned()
        });
        assert_eq!(short, long, "{list}");
    }
}

#[test]
fn the_line_after_a_huge_one_runs() {
    for (start, end) in [(&b"77"[..], &b"\ngcd 4 6"[..]), (b"\xff\xfe", b"\n\0p\0h\0i\0 \x003\0")] {
        let input = start.chain(io::repeat(b'7').take(40 << 20)).chain(end);
        let (out, _) = run(BufReader::with_capacity(4097, input), None);
        assert!(out.starts_with("error: the line is too long") && out.ends_with("\n2\n"), "{out}");
    }
}

#[test]
fn an_endless_line_ends_the_run() {
    let mut lines = Lines::new(BufReader::new(b"gcd 4 6\n".chain(io::repeat(b'7'))));
    lines.max_skipped = 1 << 20;
    let mut out = Vec::new();
    assert!(!answer_all(lines, BRIEF, &mut out).unwrap());
    assert!(out.starts_with(b"2\nerror: the line is too long"));
}
