//! A polymorphic problem as a series of monomorphic ones, each with more instances and more work.

use copcert_checker::Problem;

use super::choice::{Chooser, MAX_INSTANCES};
use crate::budget::{Deadline, Exhausted};

/// The first round, which takes about 30 ms. Most proofs of the training problems need no more.
const FIRST_INSTANCES: usize = 24;
const FIRST_WORK: u64 = 3_000_000;

pub struct Rounds<'a> {
    chooser: Chooser<'a>,
    /// The problem with the instances so far.
    pub ground: Problem,
    /// How many instances the next round adds.
    step: usize,
    /// The bound on the work of this round. The last one has none.
    pub work: u64,
    has_met_limit: bool,
}

impl<'a> Rounds<'a> {
    /// The first round.
    pub fn new(problem: &'a Problem, deadline: &Deadline) -> Result<Rounds<'a>, Exhausted> {
        let chooser = Chooser::new(problem, deadline)?;
        let (step, work) = (FIRST_INSTANCES, FIRST_WORK);
        let mut rounds =
            Rounds { chooser, ground: problem.clone(), step, work, has_met_limit: false };
        rounds.add_instances(deadline)?;
        Ok(rounds)
    }

    /// The problem for a prover that is run only once.
    pub fn for_one_run(problem: &Problem, deadline: &Deadline) -> Result<Problem, Exhausted> {
        let mut rounds = Rounds::new(problem, deadline)?;
        rounds.advance(deadline)?;
        rounds.advance(deadline)?;
        Ok(rounds.ground)
    }

    /// Goes on to the next round, unless this was the last.
    pub fn advance(&mut self, deadline: &Deadline) -> Result<bool, Exhausted> {
        deadline.check()?;
        if self.work == u64::MAX {
            return Ok(false);
        }
        self.work = self.work.saturating_mul(2);
        self.add_instances(deadline).map(|()| true)
    }

    fn add_instances(&mut self, deadline: &Deadline) -> Result<(), Exhausted> {
        let instances = self.chooser.take(self.step, deadline)?;
        // The checker has a limit on all the text of instances.
        match self.ground.with_instances(&instances) {
            Ok(ground) => self.ground = ground,
            Err(_) => self.has_met_limit = true,
        }
        if self.has_met_limit || instances.len() < self.step {
            self.work = u64::MAX;
        }
        self.step += self.step / 2;
        Ok(())
    }

    /// Why there was no further round, if there could have been one.
    pub fn limit(&self) -> Option<String> {
        (self.has_met_limit || self.chooser.has_met_limit()).then(|| {
            format!(
                "the polymorphic axioms have more instances than were tried: there is a limit of \
                 {MAX_INSTANCES}, and one on the size of their types"
            )
        })
    }
}
