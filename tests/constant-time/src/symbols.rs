//! This program's functions, from the output of `nm` that `run` puts beside it.

use std::ops::Range;
use std::{env, fs};

unsafe extern "C" {
    /// The linker's name for the address at which the program is loaded.
    static __ehdr_start: u8;
}

pub fn load_address() -> u64 {
    (&raw const __ehdr_start).addr() as u64
}

pub struct Symbols(Vec<(Range<u64>, String)>);

impl Symbols {
    pub fn load() -> Self {
        let path = env::current_exe().expect("the program has a path").with_extension("symbols");
        let listing = fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path:?}: {error}"));
        let base = load_address();
        let function = |line: &str| {
            let mut fields = line.splitn(4, ' ');
            let mut number = || u64::from_str_radix(fields.next()?, 16).ok();
            let (start, size) = (base + number()?, number()?);
            let is_code = fields.next()?.eq_ignore_ascii_case("t");
            is_code.then_some((start..start + size, fields.next()?.to_owned()))
        };
        Self(listing.lines().filter_map(function).collect())
    }

    /// The address and the name of each function whose name has `part`.
    pub fn named(&self, part: &str) -> impl Iterator<Item = (u64, &str)> {
        let matching = self.0.iter().filter(move |(_, name)| name.contains(part));
        matching.map(|(range, name)| (range.start, name.as_str()))
    }

    pub fn describe(&self, address: u64) -> String {
        match self.0.iter().find(|(range, _)| range.contains(&address)) {
            Some((range, name)) => format!("{name} + {:#x}", address - range.start),
            None => format!("{address:#x}, in a shared library"),
        }
    }
}
