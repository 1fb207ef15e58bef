//! Monte Carlo tree search with UCT, alone or as an advisor to iterative deepening.
//!
//! A node keeps only the steps that lead to it. An iteration replays them on the one tableau and
//! undoes them afterwards, so it uses the same binding array as the other searches.

use super::deepening::{Calculus, Choice};
use super::guidance::Guided;
use super::matrix::{Contrapositive, NONE};
use super::tableau::{Goal, Mark, Tableau};
use crate::budget::{Budget, Exhausted};
use crate::search::{End, Refutation, Search, Statistics};

/// How likely a simulation is to take a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probability {
    Uniform,
    OpenBranches,
    BayesRank,
}

/// What the end of a simulation is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reward {
    BranchRatio,
    BranchWeight,
    Closability,
    Random,
}

/// Which state of a simulation joins the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expansion {
    First,
    FewestBranches,
    LeastDepth,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub probability: Probability,
    pub reward: Reward,
    pub expansion: Expansion,
    pub simulation_depth: u32,
    pub exploration: f64,
    /// For each goal that is advised on. None makes Monte Carlo search the whole search.
    pub iterations: Option<u32>,
    /// Only goals at least this far from the depth limit are advised on.
    pub advice_room: u32,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            probability: Probability::BayesRank,
            reward: Reward::Closability,
            expansion: Expansion::LeastDepth,
            simulation_depth: 20,
            exploration: 0.75,
            iterations: Some(27),
            advice_room: 4,
        }
    }
}

#[derive(Clone, Copy)]
enum Move {
    Start(u32),
    /// With the literal that this frame hangs below.
    Reduce(u32),
    Extend(Contrapositive),
}

struct Node {
    /// From the parent's state to this one.
    moves: Vec<Move>,
    /// With their weights; listed on the first visit.
    untried: Option<Vec<(f32, Move)>>,
    /// Those that still have something to try.
    children: Vec<usize>,
    reward: f64,
    /// Over the node and its descendants.
    total: f64,
    visits: f64,
}

/// The search for a closed tableau below one goal, or from the start if there is none.
struct Tree {
    goal: Option<Goal>,
    mark: Mark,
    nodes: Vec<Node>,
    /// The children of the root, live or not.
    first_moves: Vec<usize>,
    iterations: u32,
}

enum State {
    Open(Option<Goal>),
    Closed,
}

struct Simulator {
    settings: Settings,
    guided: Guided,
    starts: Vec<u32>,
    random: fastrand::Rng,
    statistics: Statistics,
}

fn normalise(value: f64) -> f64 {
    1.0 - 1.0 / (value + 1.0)
}

impl Node {
    fn new(moves: Vec<Move>, reward: f64) -> Node {
        Node { moves, untried: None, children: Vec::new(), reward, total: 0.0, visits: 0.0 }
    }

    fn is_spent(&self) -> bool {
        self.children.is_empty() && self.untried.as_ref().is_some_and(Vec::is_empty)
    }
}

impl Tree {
    fn new(goal: Option<Goal>, mark: Mark) -> Tree {
        Tree {
            goal,
            mark,
            nodes: vec![Node::new(Vec::new(), 0.0)],
            first_moves: Vec::new(),
            iterations: 0,
        }
    }

    /// Calls `visit` on each open goal, from `goal` outward.
    fn each_open(&self, tableau: &Tableau, mut goal: Goal, mut visit: impl FnMut(Goal)) {
        while goal.frame != NONE && goal.frame >= self.mark.frames {
            let frame = tableau.frame(goal.frame);
            (goal.literal..frame.end)
                .filter(|&literal| literal != frame.entry)
                .for_each(|literal| visit(Goal { literal, ..goal }));
            goal = frame.resume;
        }
    }

    fn apply(&self, tableau: &mut Tableau, goal: Option<Goal>, step: Move) -> State {
        let mut position = match (step, goal) {
            (Move::Reduce(frame), Some(goal)) => {
                tableau.connect(tableau.literal(goal).0, tableau.frame(frame).path_literal);
                Goal { literal: goal.literal + 1, ..goal }
            }
            (Move::Extend(with), Some(goal)) => {
                tableau.extend(goal, tableau.literal(goal).0, with, NONE).unwrap_or(goal)
            }
            (Move::Start(clause), _) => tableau.start(clause),
            (_, None) => return State::Open(None),
        };
        tableau.work += 4;
        loop {
            match tableau.next_goal(position, |_| {}) {
                Some(goal) if goal.frame < self.mark.frames => return State::Closed,
                Some(goal) if tableau.has_lemma(goal) => {
                    position = Goal { literal: goal.literal + 1, ..goal }
                }
                Some(goal) => return State::Open(Some(goal)),
                None => return State::Closed,
            }
        }
    }
}

impl Simulator {
    /// The steps that apply to a goal, with their weights.
    fn moves(
        &mut self,
        tableau: &mut Tableau,
        tree: &Tree,
        goal: Option<Goal>,
        open: usize,
    ) -> Vec<(f32, Move)> {
        let Some(goal) = goal else {
            return self.starts.iter().map(|&clause| (1.0, Move::Start(clause))).collect();
        };
        if tableau.is_irregular(goal) {
            return Vec::new();
        }
        let ((atom, code), mark, inferences) =
            (tableau.literal(goal), tableau.mark(), tableau.inferences);
        let by_branches = |added: u32| 1.0 / (open as f32 + added as f32).max(1.0);
        let mut moves = Vec::new();
        // The deepening search tries the reductions of the advised goal itself.
        let mut from = if tree.goal == Some(goal) { NONE } else { goal.frame };
        while let Some(frame) = tableau.frames.get(from as usize).copied() {
            if frame.path_code == code ^ 1 && tableau.connect(atom, frame.path_literal) {
                tableau.undo(mark);
                let weight = if self.settings.probability == Probability::OpenBranches {
                    by_branches(0)
                } else {
                    1.0
                };
                moves.push((weight, Move::Reduce(from)));
            }
            from = frame.parent.frame;
        }
        let fingerprint = tableau.bindings.fingerprint(&tableau.matrix.terms, atom);
        let candidates = tableau.matrix.contrapositives[code as usize].iter();
        let mut ranked: Vec<_> = candidates
            .filter(|other| other.fingerprint.may_unify(fingerprint))
            .map(|&other| (0.0, other))
            .collect();
        ranked.retain(|(_, other)| {
            let unifies = tableau.connect(atom, other.atom.at(mark.variables));
            tableau.undo(mark);
            unifies
        });
        tableau.inferences = inferences;
        if self.settings.probability == Probability::BayesRank {
            self.guided.guide.forget(tree.mark.frames);
            self.guided.guide.rank(tableau, goal, &mut ranked);
        }
        moves.extend(ranked.into_iter().zip(1_u16..).map(|((_, with), rank)| {
            let clause = tableau.matrix.clause(tableau.matrix.literal(with.literal).clause);
            let weight = match self.settings.probability {
                Probability::Uniform => 1.0,
                Probability::OpenBranches => by_branches(clause.literals.len() as u32 - 1),
                Probability::BayesRank => 1.0 / f32::from(rank),
            };
            let surcharge = self.guided.guide.knowledge[with.literal as usize].surcharge;
            (weight / (1 << (2 * surcharge)) as f32, Move::Extend(with))
        }));
        tableau.work += 12;
        moves
    }

    fn draw(&mut self, moves: &mut Vec<(f32, Move)>) -> Option<Move> {
        let mut point = self.random.f32() * moves.iter().map(|(weight, _)| weight).sum::<f32>();
        let last = moves.len().checked_sub(1)?;
        let chosen = moves.iter().position(|(weight, _)| {
            point -= weight;
            point < 0.0
        });
        Some(moves.swap_remove(chosen.unwrap_or(last)).1)
    }

    fn reward(&mut self, tableau: &Tableau, tree: &Tree, goal: Goal) -> f64 {
        let (mut open, mut sum) = (0.0, 0.0);
        tree.each_open(tableau, goal, |leaf| {
            open += 1.0;
            sum += match self.settings.reward {
                Reward::BranchWeight => {
                    let size = tableau.bindings.size(
                        &tableau.matrix.terms,
                        tableau.literal(leaf).0,
                        &mut 1000,
                    );
                    normalise(tableau.frame(leaf.frame).depth.into()) / f64::from(size.max(1))
                }
                _ => self.guided.guide.knowledge[leaf.literal as usize].closability.into(),
            };
        });
        match self.settings.reward {
            Reward::Random => self.random.f64(),
            Reward::BranchRatio => {
                // Each copy turns one branch into as many as it has literals.
                let copies = &tableau.frames[tree.mark.frames as usize..];
                1.0 - open
                    / (1.0
                        + copies
                            .iter()
                            .map(|frame| f64::from(frame.end - frame.start) - 1.0)
                            .sum::<f64>())
            }
            Reward::BranchWeight => sum / open,
            // A mean would not tell one hard goal from ten.
            Reward::Closability => 1.0 / (1.0 + open - sum),
        }
    }

    /// The number of open branches, and the sum of their depths.
    fn measure(tableau: &Tableau, tree: &Tree, goal: Option<Goal>) -> (usize, u32) {
        let mut measure = (0, 0);
        if let Some(goal) = goal {
            tree.each_open(tableau, goal, |leaf| {
                measure = (measure.0 + 1, measure.1 + tableau.frame(leaf.frame).depth)
            });
        }
        measure
    }

    fn best_child(&self, tree: &Tree, node: &Node) -> Option<usize> {
        let logarithm = node.visits.max(1.0).ln();
        let uct = |&child: &usize| {
            let child = &tree.nodes[child];
            child.total / child.visits
                + self.settings.exploration * (logarithm / child.visits).sqrt()
        };
        node.children.iter().copied().max_by(|first, second| uct(first).total_cmp(&uct(second)))
    }

    /// One round of selection, simulation and expansion. If it finds a proof, that is left in the tableau.
    fn iterate(&mut self, tableau: &mut Tableau, tree: &mut Tree) -> bool {
        tableau.undo(tree.mark);
        tree.iterations += 1;
        self.statistics.iterations += 1;
        let (mut branch, mut goal) = (vec![0], tree.goal);
        let first = loop {
            let node = branch[branch.len() - 1];
            let mut untried = tree.nodes[node].untried.take().unwrap_or_else(|| {
                let (open, _) = Simulator::measure(tableau, tree, goal);
                self.moves(tableau, tree, goal, open)
            });
            let drawn = self.draw(&mut untried);
            tree.nodes[node].untried = Some(untried);
            let Some(child) = self.best_child(tree, &tree.nodes[node]).filter(|_| drawn.is_none())
            else {
                break drawn;
            };
            for &step in &tree.nodes[child].moves {
                if let State::Open(next) = tree.apply(tableau, goal, step) {
                    goal = next;
                }
            }
            branch.push(child);
        };

        let (mut moves, mut best, mut next) = (Vec::new(), (u32::MAX, 0), first);
        while let Some(step) = next {
            moves.push(step);
            self.statistics.simulation_steps += 1;
            let State::Open(reached) = tree.apply(tableau, goal, step) else {
                let mean = |nodes: &mut dyn ExactSizeIterator<Item = &Node>| {
                    1.0 / nodes.len() as f64 * nodes.map(|node| node.reward).sum::<f64>()
                };
                let ratio = mean(&mut branch[1..].iter().map(|&node| &tree.nodes[node]))
                    / mean(&mut tree.nodes[1..].iter());
                self.statistics.discrimination = ratio.is_finite().then_some(ratio);
                if best.1 > 0 {
                    moves.truncate(best.1);
                    self.expand(tree, &mut branch, moves, 1.0);
                }
                return true;
            };
            goal = reached;
            let (open, depths) = Simulator::measure(tableau, tree, goal);
            let size = match self.settings.expansion {
                Expansion::First => 0,
                Expansion::FewestBranches => open as u32,
                Expansion::LeastDepth => depths,
            };
            best = best.min((size, moves.len()));
            let mut options = match moves.len() < self.settings.simulation_depth as usize {
                true => self.moves(tableau, tree, goal, open),
                false => Vec::new(),
            };
            next = self.draw(&mut options);
        }
        if let (Some(_), Some(goal)) = (first, goal) {
            let reward = self.reward(tableau, tree, goal);
            moves.truncate(best.1);
            self.expand(tree, &mut branch, moves, reward);
        }
        while let [.., parent, child] = branch[..]
            && tree.nodes[child].is_spent()
        {
            tree.nodes[parent].children.retain(|&other| other != child);
            branch.pop();
        }
        false
    }

    fn expand(&mut self, tree: &mut Tree, branch: &mut Vec<usize>, moves: Vec<Move>, reward: f64) {
        let (parent, child) = (branch[branch.len() - 1], tree.nodes.len());
        tree.nodes.push(Node::new(moves, reward));
        tree.nodes[parent].children.push(child);
        tree.first_moves.extend((parent == 0).then_some(child));
        branch.push(child);
        for &node in branch.iter() {
            tree.nodes[node].total += reward;
            tree.nodes[node].visits += 1.0;
        }
    }

    fn report(&self, statistics: &mut Statistics) {
        statistics.iterations += self.statistics.iterations;
        statistics.simulation_steps += self.statistics.simulation_steps;
        statistics.discrimination = self.statistics.discrimination.or(statistics.discrimination);
    }
}

/// For each goal: first the proofs that simulations find, then its steps by falling mean reward.
pub struct Advisor {
    simulator: Simulator,
    /// By choice.
    trees: Vec<Option<Tree>>,
}

impl Advisor {
    pub fn new(settings: Settings, guided: Guided, seed: u64) -> Advisor {
        let (starts, statistics) = Default::default();
        Advisor {
            simulator: Simulator {
                settings,
                guided,
                starts,
                random: fastrand::Rng::with_seed(seed),
                statistics,
            },
            trees: Vec::new(),
        }
    }
}

impl Calculus for Advisor {
    fn next_step(&mut self, tableau: &mut Tableau, choices: &mut [Choice]) -> Option<Goal> {
        let (choice, earlier) = choices.split_last_mut()?;
        let (simulator, index) = (&mut self.simulator, earlier.len());
        if choice.room < simulator.settings.advice_room {
            return simulator.guided.next_step(tableau, choices);
        }
        self.trees.resize_with(index + 1, || None);
        if choice.next == NONE {
            simulator.guided.guide.forget(choice.mark.frames);
            simulator.guided.list(tableau, choice, earlier);
            self.trees[index] = Some(Tree::new(Some(choice.goal), choice.mark));
        }
        if let Some(mut tree) = self.trees[index].take() {
            while Some(tree.iterations) < simulator.settings.iterations && !tree.nodes[0].is_spent()
            {
                if simulator.iterate(tableau, &mut tree) {
                    self.trees[index] = Some(tree);
                    simulator.guided.guide.forget(choice.mark.frames);
                    let frame = &mut tableau.frames[choice.mark.frames as usize];
                    frame.choice = index as u32;
                    return Some(Goal { frame: choice.mark.frames, literal: frame.end });
                }
            }
            tableau.undo(choice.mark);
            let ranked = &mut simulator.guided.ranked[choice.next as usize..choice.end as usize];
            for (score, candidate) in ranked.iter_mut() {
                let mut children = tree.first_moves.iter().map(|&child| &tree.nodes[child]);
                let child = children.find(|child| matches!(child.moves[0], Move::Extend(with) if with.literal == candidate.literal));
                *score = child.map_or(0.0, |child| (child.total / child.visits) as f32);
            }
            ranked.sort_by(|first, second| second.0.total_cmp(&first.0));
        }
        simulator.guided.next_step(tableau, choices)
    }

    fn report(&self, statistics: &mut Statistics) {
        self.simulator.report(statistics);
    }
}

/// Monte Carlo search as the whole search.
pub struct MonteCarlo {
    tableau: Tableau,
    simulator: Simulator,
    tree: Tree,
}

impl MonteCarlo {
    pub fn new(tableau: Tableau, advisor: Advisor, starts_from_goals: bool) -> MonteCarlo {
        let starts = tableau.matrix.start_clauses(starts_from_goals).0;
        MonteCarlo {
            tableau,
            simulator: Simulator { starts, ..advisor.simulator },
            tree: Tree::new(None, Mark::default()),
        }
    }
}

impl Search for MonteCarlo {
    fn run(&mut self, budget: &mut Budget) -> Result<End, Exhausted> {
        const NODE_BYTES: usize = 600;
        while !self.tree.nodes[0].is_spent() && self.tree.nodes.len() * NODE_BYTES < budget.bytes {
            budget.spend(20 + self.tableau.take_work())?;
            if self.simulator.iterate(&mut self.tableau, &mut self.tree) {
                return Ok(End::Refuted);
            }
        }
        Ok(End::GaveUp)
    }

    fn refutation(&mut self) -> Refutation<'_> {
        Refutation::Tableau(&self.tableau, &[])
    }

    fn report(&self, statistics: &mut Statistics) {
        statistics.inferences += self.tableau.inferences;
        self.simulator.report(statistics);
    }
}
