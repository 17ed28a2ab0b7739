//! Follows AArch64's bit for data-independent timing, and counts the multiplications made without it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

#[derive(PartialEq)]
pub enum Event {
    Switch(bool),
    Product,
}

static IS_STEADY: AtomicBool = AtomicBool::new(false);
static UNSTEADY_PRODUCTS: AtomicU64 = AtomicU64::new(0);

/// What a block of instructions does. One product stands for a run of them.
pub fn events<'a>(instructions: impl Iterator<Item = &'a [u8]>) -> Vec<Event> {
    let event = |bytes: &[u8]| match u32::from_le_bytes(bytes.try_into().ok()?) {
        0xd503_415f => Some(Event::Switch(true)),
        0xd503_405f => Some(Event::Switch(false)),
        // The integer instructions with three sources, and NEON's widening products.
        code if code & 0x7f00_0000 == 0x1b00_0000 || code & 0x9f20_8c00 == 0x0e20_8000 => {
            Some(Event::Product)
        }
        _ => None,
    };
    let mut events: Vec<Event> = instructions.filter_map(event).collect();
    events.dedup();
    events
}

pub fn follow(events: &[Event]) {
    for event in events {
        match *event {
            Event::Switch(is_steady) => IS_STEADY.store(is_steady, Relaxed),
            Event::Product if IS_STEADY.load(Relaxed) => {}
            Event::Product => UNSTEADY_PRODUCTS.store(UNSTEADY_PRODUCTS.load(Relaxed) + 1, Relaxed),
        }
    }
}

pub fn restart() {
    UNSTEADY_PRODUCTS.store(0, Relaxed);
}

pub fn report() -> String {
    format!("timing {} {}\n", UNSTEADY_PRODUCTS.load(Relaxed), u8::from(IS_STEADY.load(Relaxed)))
}
