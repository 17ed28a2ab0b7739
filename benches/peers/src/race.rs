//! Interleaved timing, and the table of results.

use std::hint::black_box;
use std::time::Instant;

/// Timings drift, so contestants take many short turns and are compared turn by turn.
const TURNS: usize = 101;
const TURN_SECONDS: f64 = 0.002;

/// Does the work for the input with this number. Inputs rotate, so that a variable-time peer gains
/// nothing from the branch predictor.
pub type Contestant<'a> = &'a mut dyn FnMut(usize);

/// Seconds for one call, and the peer's time over ours. All are medians over the turns.
#[derive(Clone, Copy)]
pub struct Timing {
    pub ours: f64,
    pub peer: f64,
    pub ratio: f64,
}

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The time for one call, in each turn that is asked for.
fn turns(work: Contestant<'_>) -> impl FnMut() -> f64 {
    work(0);
    // Reading the clock takes longer than the shortest calls do, so their turns come out shorter.
    let calls = (TURN_SECONDS / seconds(|| work(1))).ceil().clamp(1.0, 1e5) as usize;
    let mut inputs = 2..;
    move || seconds(|| inputs.by_ref().take(calls).for_each(&mut *work)) / calls as f64
}

/// Of several peers, the one that does best counts.
pub fn race(ours: Contestant<'_>, peers: &mut [Contestant<'_>]) -> Timing {
    let mut ours = turns(ours);
    let mut peers: Vec<_> = peers.iter_mut().map(|peer| turns(*peer)).collect();
    let (start, mut times) = (Instant::now(), Vec::new());
    while times.len() < TURNS && (times.len() < 11 || start.elapsed().as_secs() < 3) {
        times.push((ours(), peers.iter_mut().map(|peer| peer()).collect::<Vec<f64>>()));
    }
    let against = |peer: usize| Timing {
        ours: median(times.iter().map(|(ours, _)| *ours)),
        peer: median(times.iter().map(|(_, peers)| peers[peer])),
        ratio: median(times.iter().map(|(ours, peers)| peers[peer] / ours)),
    };
    (0..peers.len())
        .map(against)
        .min_by(|a, b| a.ratio.total_cmp(&b.ratio))
        .expect("a race has a peer")
}

impl Timing {
    /// For calls that each did `items` pieces of work.
    pub fn per_item(self, items: usize) -> Self {
        Self { ours: self.ours / items as f64, peer: self.peer / items as f64, ..self }
    }
}

pub fn duration(seconds: f64) -> String {
    let (value, unit) = match seconds {
        ..1e-6 => (seconds * 1e9, "ns"),
        ..1e-3 => (seconds * 1e6, "µs"),
        _ => (seconds * 1e3, "ms"),
    };
    let decimals = if value < 10.0 { 2 } else { usize::from(value < 100.0) };
    format!("{value:.decimals$} {unit}")
}

/// The ratio to reach, and the one to aim for.
pub type Target = Option<(f64, f64)>;

/// The first target with AVX-512, and the second without.
pub fn by_back_end(avx512: (f64, f64), avx2: (f64, f64)) -> Target {
    Some(if quadres::backend() == quadres::Backend::Avx512 { avx512 } else { avx2 })
}

/// Prints Markdown.
pub struct Table {
    filters: Vec<String>,
}

impl Table {
    pub fn new(filters: Vec<String>) -> Self {
        Self { filters }
    }

    pub fn wants(&self, name: &str) -> bool {
        let (left_out, picked): (Vec<&String>, Vec<&String>) =
            self.filters.iter().partition(|filter| filter.starts_with('^'));
        (picked.is_empty() || picked.iter().any(|word| name.contains(*word)))
            && !left_out.iter().any(|word| name.contains(&word[1..]))
    }

    pub fn section(&self, title: &str) {
        println!(
            "\n{title}:\n\n| work | peer | quadres | peer's time | ratio | reach / aim |\n|---|---|--:|--:|--:|--:|"
        );
    }

    pub fn row_not_measured(&self, work: &str, peer: &str, reason: &str) {
        if self.wants(&format!("{work} {peer}")) {
            println!("| {work} | {peer} | not measured: {reason} | | | |");
        }
    }

    /// A row for two calls that each do so many `items` of the work.
    pub fn calls<A, B>(
        &self,
        (work, items): (&str, usize),
        (peer, target): (&str, Target),
        mut ours: impl FnMut(usize) -> A,
        mut theirs: impl FnMut(usize) -> B,
    ) {
        self.row(work, peer, target, || {
            let theirs = &mut |index| _ = black_box(&theirs(index));
            race(&mut |index| _ = black_box(&ours(index)), &mut [theirs]).per_item(items)
        });
    }

    pub fn row(&self, work: &str, peer: &str, target: Target, measure: impl FnOnce() -> Timing) {
        if self.wants(&format!("{work} {peer}")) {
            let timing = measure();
            let target = target.map_or(String::new(), |(reach, aim)| format!("{reach} / {aim}"));
            println!(
                "| {work} | {peer} | {} | {} | {:.2} | {target} |",
                duration(timing.ours),
                duration(timing.peer),
                timing.ratio
            );
        }
    }
}
