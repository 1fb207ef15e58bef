//! Tells the caller how a search is getting on.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::search::Statistics;

const TIME_BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// What one job of [`prove`](crate::prove) has done so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Which of the [`jobs`](crate::Options::jobs) reports, counting from 0.
    pub job: usize,
    /// Wall-clock time since the job began.
    pub elapsed: Duration,
    /// The words of the strategy whose turn is next.
    pub strategy: String,
    /// The counts of this job alone.
    pub statistics: Statistics,
}

/// A function that hears of a search's [`Progress`].
///
/// Each job calls it on its own thread: before its first strategy starts, and then between turns,
/// at most ten times a second. The job waits for it to return.
#[derive(Clone)]
pub struct Observer(Arc<dyn Fn(&Progress) + Send + Sync>);

// A panic in the callback ends the search, so nothing that it left half done is looked at.
impl std::panic::RefUnwindSafe for Observer {}
impl std::panic::UnwindSafe for Observer {}

impl Observer {
    /// Wraps a function for [`Options::observer`](crate::Options::observer).
    pub fn new(callback: impl Fn(&Progress) + Send + Sync + 'static) -> Observer {
        Observer(Arc::new(callback))
    }
}

impl fmt::Debug for Observer {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Observer").finish_non_exhaustive()
    }
}

/// One job's line to the observer. Its clones share a clock.
#[derive(Clone)]
pub struct Reporter<'a> {
    observer: &'a Observer,
    job: usize,
    start: Instant,
    due: Rc<Cell<Duration>>,
}

impl Reporter<'_> {
    pub fn new(observer: &Observer, job: usize) -> Reporter<'_> {
        Reporter { observer, job, start: Instant::now(), due: Rc::default() }
    }

    /// Reports, unless the last report is recent.
    pub fn report(&self, strategy: &impl ToString, statistics: impl FnOnce() -> Statistics) {
        let elapsed = self.start.elapsed();
        if elapsed >= self.due.get() {
            let (strategy, statistics) = (strategy.to_string(), statistics());
            (self.observer.0)(&Progress { job: self.job, elapsed, strategy, statistics });
            self.due.set(self.start.elapsed() + TIME_BETWEEN_REPORTS);
        }
    }
}
