use crate::probe::Probe;
pub fn play<const L: usize, const H: usize>(_probe: &mut Probe) {}
