//! How much memory the process can get, and how it ends when that runs out.
//!
//! A few bytes of input can ask for gigabytes, as `{"nodes": 50000000}` does. There are two guards.
//! Each limit on a size is lowered to what [fits](fitting), so that the function is refused with an
//! ordinary error. That rests on estimates, so an allocation can still fail. Rust then reports the
//! failure and aborts, and [`exit_on_abort`] turns the abort into status 1.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

/// How many things of `bytes_each` fit in the memory that the process can get.
pub(crate) fn fitting(bytes_each: u64) -> u64 {
    available() / bytes_each
}

/// The advice for a size that does not fit, in place of the flag that raises its limit.
pub(crate) fn shortage() -> String {
    format!("no more fit in the {} MiB of memory that the process can get", available() >> 20)
}

/// Makes an abort end the process with status 1 and without a core dump. Stable Rust has no hook for
/// a failed allocation, so this handles the signal that follows it.
pub(crate) fn exit_on_abort() {
    #[cfg(unix)]
    {
        use std::sync::Arc;
        use std::sync::atomic::AtomicBool;

        let (signal, always) = (signal_hook::consts::SIGABRT, Arc::new(AtomicBool::new(true)));
        // Without the handler, every run that has enough memory still works.
        let _ = signal_hook::flag::register_conditional_shutdown(signal, 1, always);
    }
}

/// The least of the bounds that Linux tells, in bytes. It is read once, so that all functions of a
/// run have the same limits. Other systems give no bound.
fn available() -> u64 {
    static BYTES: LazyLock<u64> = LazyLock::new(|| {
        let bounds = [free_in_system(), resource_limit(), control_group_limit()];
        let least = bounds.into_iter().flatten().min().unwrap_or(u64::MAX);
        // An eighth is kept for the program itself, its input and the allocator's overhead.
        least - least / 8
    });
    *BYTES
}

fn free_in_system() -> Option<u64> {
    let table = fs::read_to_string("/proc/meminfo").ok()?;
    let swap = number_after("SwapFree:", &table).unwrap_or(0);
    Some((number_after("MemAvailable:", &table)? + swap) << 10)
}

/// What `ulimit -v` and `ulimit -d` allow.
fn resource_limit() -> Option<u64> {
    let table = fs::read_to_string("/proc/self/limits").ok()?;
    let limits = ["Max address space", "Max data size"].map(|name| number_after(name, &table));
    limits.into_iter().flatten().min()
}

/// What a container allows. Past it the kernel kills the process, which no handler can prevent.
fn control_group_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let own = groups.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or_default();
    let root = Path::new("/sys/fs/cgroup");
    let version_2 = Path::new(own).ancestors().map(|group| root.join(group).join("memory.max"));
    let files = version_2.chain([root.join("memory/memory.limit_in_bytes")]);
    files.filter_map(|file| fs::read_to_string(file).ok()?.trim().parse().ok()).min()
}

/// The first word after `name` at the start of a line, unless it is no number, such as `unlimited`.
fn number_after(name: &str, table: &str) -> Option<u64> {
    let rest = table.lines().find_map(|line| line.strip_prefix(name))?;
    rest.split_whitespace().next()?.parse().ok()
}
