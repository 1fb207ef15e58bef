//! Watches for what ends the process early: a panic, a signal and the time limit.

use std::io::Write;
use std::time::Duration;

use super::ending::{exit, exit_code, interrupt};
use crate::Status;

/// A search that keeps its own deadline gets this long to report before it is cut off.
const GRACE: Duration = Duration::from_millis(40);

pub fn install() {
    std::panic::set_hook(Box::new(|panic| {
        let _ = writeln!(std::io::stderr(), "this is a bug in copcert: {panic}");
        interrupt(Status::Error);
        exit(exit_code(Status::Error));
    }));
    #[cfg(unix)]
    watch_signals();
}

#[cfg(unix)]
fn watch_signals() {
    use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
    let caught = [SIGALRM, SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ];
    let Ok(mut signals) = signal_hook::iterator::Signals::new(caught) else { return };
    let _ = helper_thread().spawn(move || {
        for signal in signals.forever() {
            match signal {
                // Catching it turns a file that grows too large into an ordinary error.
                SIGXFSZ => {}
                // With these a harness says that the time is up.
                SIGALRM | SIGXCPU if !super::ending::name().is_empty() => {
                    interrupt(Status::Timeout)
                }
                _ => {
                    let _writing = super::files::hold_writing();
                    super::children::kill_all();
                    let _ = signal_hook::low_level::emulate_default_handler(signal);
                }
            }
        }
    });
}

pub fn limit_time(time: Duration) {
    let _ = helper_thread().spawn(move || {
        std::thread::sleep(time + GRACE);
        interrupt(Status::Timeout);
    });
}

fn helper_thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(256 << 10)
}
