//! Limits on work and time. Work is counted, so a search stops at the same place in every run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Reading the clock costs as much as many steps of search.
const WORK_BETWEEN_CLOCK_READINGS: u64 = 1 << 14;

/// The memory for searches that are given no limit.
pub const SEARCH_BYTES: usize = 560 << 20;

/// The budget ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// A switch that stops [`prove`](crate::prove), [`disprove`](crate::disprove()) or
/// [`certify`](crate::certify()) from another thread.
///
/// Its clones are the same switch. It cannot be switched back, so use a new one for the next search.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A switch that is not yet cancelled.
    pub fn new() -> Cancellation {
        Cancellation::default()
    }

    /// Asks all work that holds this switch to end with [`Status::User`](crate::Status::User).
    /// It does not wait for that.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Cancellation::cancel) has been called on it or on a clone.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// A point in time, which any holder of a clone can bring forward to now.
#[derive(Clone, Debug)]
pub struct Deadline {
    end: Option<Instant>,
    own: Cancellation,
    /// Apart from the other, since one search must not end the caller's next.
    callers: Option<Cancellation>,
}

impl Deadline {
    pub fn after(duration: Duration) -> Deadline {
        Deadline {
            end: Instant::now().checked_add(duration),
            own: Cancellation::new(),
            callers: None,
        }
    }

    pub fn or_on(self, cancellation: Option<&Cancellation>) -> Deadline {
        Deadline { callers: cancellation.cloned(), ..self }
    }

    /// The same, but it also passes after this time.
    pub fn shortened(&self, duration: Duration) -> Deadline {
        Deadline { end: Instant::now().checked_add(duration.min(self.remaining())), ..self.clone() }
    }

    pub fn cancel(&self) {
        self.own.cancel();
    }

    pub fn remaining(&self) -> Duration {
        self.end.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }

    pub fn check(&self) -> Result<(), Exhausted> {
        let is_cancelled = self.callers.iter().chain([&self.own]).any(Cancellation::is_cancelled);
        match is_cancelled || self.remaining().is_zero() {
            true => Err(Exhausted),
            false => Ok(()),
        }
    }

    pub fn budget(&self, work: u64) -> Budget {
        Budget { deadline: self.clone(), bytes: SEARCH_BYTES, limit: work, spent: 0, next_check: 0 }
    }
}

/// One unit of work is about ten nanoseconds, whichever search spends it.
#[derive(Debug)]
pub struct Budget {
    pub deadline: Deadline,
    /// A search that keeps what it derives gives up at about this size.
    pub bytes: usize,
    limit: u64,
    spent: u64,
    next_check: u64,
}

impl Budget {
    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Exhausted> {
        self.spent += work;
        if self.spent < self.next_check { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Exhausted> {
        if self.spent > self.limit {
            return Err(Exhausted);
        }
        self.deadline.check()?;
        self.next_check = self.limit.min(self.spent + WORK_BETWEEN_CLOCK_READINGS);
        Ok(())
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }
}
