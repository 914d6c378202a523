//! A progress bar, which appears only on a terminal and only once a run has taken a while.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
const TEMPLATE: &str = "{spinner} {bar:24} {pos}/{len} functions, {elapsed}  {wide_msg}";

pub(super) struct Progress {
    state: Arc<State>,
    /// The thread that draws, which ends when the sender is dropped.
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

struct State {
    bar: ProgressBar,
    file: Mutex<String>,
    done: AtomicU64,
    total: AtomicU64,
    is_writing: AtomicBool,
}

impl Progress {
    pub(super) fn start() -> Self {
        let state = Arc::new(State {
            bar: ProgressBar::hidden(),
            file: Mutex::default(),
            done: AtomicU64::new(0),
            total: AtomicU64::new(0),
            is_writing: AtomicBool::new(false),
        });
        let spawn = || {
            let (state, (stop, stopped)) = (Arc::clone(&state), mpsc::channel());
            let paint = move || {
                let mut pause = DELAY;
                while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
                    state.draw();
                    pause = TICK;
                }
                state.bar.finish_and_clear();
            };
            Some((stop, thread::Builder::new().spawn(paint).ok()?))
        };
        let painter = io::stderr().is_terminal().then(spawn).flatten();
        Self { state, painter }
    }

    /// Starts on a file, which is yet to be read.
    pub(super) fn begin(&self, file: &str) {
        if let Ok(mut shown) = self.state.file.lock() {
            file.clone_into(&mut shown);
        }
        self.expect(0);
    }

    pub(super) fn expect(&self, functions: usize) {
        self.state.done.store(0, Relaxed);
        self.state.total.store(functions as u64, Relaxed);
    }

    pub(super) fn advance(&self, functions: usize) {
        self.state.done.fetch_add(functions as u64, Relaxed);
    }

    /// Draws nothing during `write`. It may be waiting for a pager, which has the screen.
    pub(super) fn hold_still<T>(&self, write: impl FnOnce() -> T) -> T {
        self.state.is_writing.store(true, Relaxed);
        let outcome = write();
        self.state.is_writing.store(false, Relaxed);
        outcome
    }

    /// Takes the bar off the screen while `print` writes whole lines.
    pub(super) fn make_room(&self, print: impl FnOnce()) {
        self.state.bar.suspend(print);
    }

    /// Takes the bar off the screen for good.
    pub(super) fn stop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            // A panic while drawing the bar must not fail the run.
            let _ = painter.join();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.stop();
    }
}

impl State {
    fn draw(&self) {
        // Before there is a total, someone may be typing the input.
        let total = self.total.load(Relaxed);
        if total == 0 || self.is_writing.load(Relaxed) {
            return;
        }
        if let Ok(file) = self.file.lock() {
            self.bar.set_message(file.clone());
        }
        self.bar.set_length(total);
        self.bar.set_position(self.done.load(Relaxed));
        if self.bar.is_hidden() {
            self.bar
                .set_style(ProgressStyle::with_template(TEMPLATE).expect("the template is valid"));
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.tick();
    }
}
