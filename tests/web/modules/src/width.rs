//! The width of the sweep's moduli.

pub const BITS: u32 = match option_env!("SWEEP_BITS") {
    None => 512,
    Some(text) => match u32::from_str_radix(text, 10) {
        Ok(bits) => bits,
        Err(_) => panic!("SWEEP_BITS is not a number"),
    },
};
