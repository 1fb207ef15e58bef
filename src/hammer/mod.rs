//! The binary's half of the HOL Light hammer: from all the theorems of a session and a goal, to the
//! few lemmas that prove it. Nothing here is trusted, since HOL Light proves the goal again from them.

mod attempt;
mod encoding;
mod features;
mod instances;
mod learnt;
mod lifting;
mod matching;
mod request;
mod script;
mod search;
mod selection;
mod sources;
mod term;
mod training;

use std::path::PathBuf;

use indexmap::IndexSet;

use crate::budget::Deadline;
use request::{Question, Reader, Request};
use search::{Cases, Search};
use selection::Selector;

/// With this lemma the tactic knows the members of each set comprehension.
const COMPREHENSION_LEMMA: &str = "IN_ELIM_THM";
const ADVISED_LEMMAS: usize = 32;
const ADVISED_SCRIPTS: usize = 40;

/// One call of the hammer. The theorems are described once, and a search goes on from the last.
#[derive(Default)]
pub struct Dialogue {
    reader: Reader,
    selector: Option<Selector>,
    cases: Cases,
}

fn line(word: &str, request: &Request, lemmas: impl Iterator<Item = usize>) -> String {
    let names = lemmas.map(|lemma| request.theorems[lemma].name.as_str());
    Vec::from_iter([word].into_iter().chain(names)).join(" ")
}

/// The lines `promising`, `rewrites` and `definitions`, each with names. From the proofs of like
/// theorems come lines `closer TEXT`, and for each proof a line `script` and lines `step TEXT`.
fn advice(request: &Request, selector: &Selector, search: &Search) -> Vec<String> {
    let ranking = search.ranking_of_goal();
    let promising = Vec::from_iter(ranking.lemmas.iter().map(|&(lemma, _)| lemma));
    let lists = [
        ("promising", &promising),
        ("rewrites", &ranking.rewrites),
        ("definitions", &ranking.definitions),
    ];
    let lists =
        lists.map(|(word, own)| line(word, request, own.iter().copied().take(ADVISED_LEMMAS)));
    let (mut lines, mut scripts) = (Vec::from(lists), IndexSet::new());
    for &at in ranking.precedents.iter().take(4 * ADVISED_SCRIPTS) {
        let own = script::script(selector.catalogue.sources.text(at), &request.theorems[at].name);
        scripts.extend((!own.steps.is_empty()).then_some(own));
    }
    let closers: IndexSet<&str> = scripts.iter().filter_map(script::Script::closer).collect();
    lines.extend(closers.iter().map(|step| format!("closer {step}")));
    for script in scripts.iter().take(ADVISED_SCRIPTS) {
        lines.push("script".into());
        lines.extend(script.steps.iter().map(|step| format!("step {step}")));
    }
    lines
}

/// If the search succeeds, the line `opening POSITION`, and `case NAME...` for each of its cases.
fn solution(request: &Request, search: &Search, jobs: usize) -> Vec<String> {
    let Some((opening, cases)) = search.run(jobs) else { return Vec::new() };
    let cases = cases.into_iter().map(|used| {
        let extra = used.opens_comprehension.then(|| format!(" {COMPREHENSION_LEMMA}"));
        line("case", request, used.lemmas.into_iter().map(|(lemma, _)| lemma))
            + &extra.unwrap_or_default()
    });
    [format!("opening {opening}")].into_iter().chain(cases).collect()
}

impl Dialogue {
    /// Takes the next line of the request. The answer to a question ends with the line `end`.
    pub fn hear(&mut self, line: &str, jobs: usize) -> Result<Option<String>, String> {
        let Some(question) = self.reader.read(line)? else { return Ok(None) };
        let deadline = Deadline::after(match question {
            Question::Search(time_limit) => time_limit,
            Question::Advice => std::time::Duration::ZERO,
        });
        let openings = std::mem::take(&mut self.reader.request.openings);
        let request = &self.reader.request;
        let goal = request.goal.as_ref().ok_or("the hammer's request has no goal")?;
        let selector = self.selector.get_or_insert_with(|| Selector::new(request));
        let search = Search::new(request, selector, &mut self.cases, (goal, openings), deadline);
        let lines = match question {
            Question::Advice => advice(request, selector, &search),
            Question::Search(_) => solution(request, &search, jobs),
        };
        Ok(Some(lines.into_iter().map(|line| line + "\n").collect::<String>() + "end\n"))
    }

    /// The text of `learnt.json`, trained on the theorems of a request.
    pub fn train(request: &str, held_out: &[PathBuf]) -> Result<String, String> {
        let mut reader = Reader::default();
        request.lines().try_for_each(|line| reader.read(line).map(drop))?;
        let learnt = training::learn(&reader.request, held_out);
        Ok(serde_json::to_string(&learnt).expect("it holds only strings and numbers") + "\n")
    }
}
