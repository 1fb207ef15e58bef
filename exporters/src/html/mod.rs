//! One page that shows a proof. The proof is JSON inside it, and only what is unfolded is drawn.

use copcert_checker::Problem;
use copcert_checker::internal::{Checked, Input, Step};
use pretty::Arena;
use serde_json::{Value, json};

use crate::illustration::Illustration;
use crate::layout::render;
use crate::text::{Argument, Reason};
use crate::tptp::Printer;
use crate::types::instance_label;
use crate::{ExportError, lk, tree};

const TURNSTILE: &str = "⊢";
/// Nobody would read the argument for a longer proof, and finding it takes seconds.
const MAX_ARGUED_STEPS: usize = 50_000;

fn argument(argument: &Argument) -> Value {
    let reason = |reason: &Reason| {
        let targets = match reason {
            Reason::Axiom(axiom) => vec![format!("axiom-{axiom}")],
            Reason::Line(number) => vec![format!("line-{number}")],
            Reason::Cases(cases) => cases.iter().map(|case| format!("line-{case}")).collect(),
            _ => Vec::new(),
        };
        json!([argument.reason(reason), targets])
    };
    let lines = argument.lines.iter().map(|line| {
        let reasons: Vec<Value> = line.reasons.iter().map(reason).collect();
        json!([line.depth, line.number, line.text, reasons, line.steps])
    });
    let axioms = argument.axioms.iter().map(|(axiom, (name, text))| json!([axiom, name, text]));
    json!({
        "name": argument.name,
        "statement": argument.statement,
        "axioms": axioms.collect::<Vec<Value>>(),
        "lines": lines.collect::<Vec<Value>>(),
    })
}

/// A proof whose argument would be too large still has a page, with the LK proof alone.
pub fn page(checked: &Checked, illustration: Option<&Illustration>) -> Result<String, ExportError> {
    let (printer, arena) =
        (Printer::named(&checked.store, &crate::notes::Naming::new(checked)), Arena::new());
    let named = |name: &str, formula| Ok(json!([name, render(printer.formula(&arena, formula)?)]));
    let inputs = |inputs: &[Input], label: fn(&Input) -> String| {
        inputs
            .iter()
            .map(|input| named(&(input.name.clone() + &label(input)), input.formula))
            .collect::<Result<Vec<Value>, _>>()
    };
    let extensions = checked
        .extensions
        .iter()
        .enumerate()
        .map(|(index, (_, axiom))| named(&format!("extension {index}"), *axiom));
    let mut lemmas = Vec::new();
    for lemma in &checked.lemmas {
        let mut steps = Vec::new();
        for (position, (step, inference)) in tree::positions(lemma).iter().zip(&lemma.steps) {
            let (rule, principal) = lk::describe(&printer, step, inference, TURNSTILE)?;
            let added = position
                .parent
                .map(|_| lk::sequent(&printer, position.added, TURNSTILE))
                .transpose()?;
            let cited = if let Step::Lemma(index, _) = step { Some(index) } else { None };
            steps.push((position.parent, added, rule, principal, cited));
        }
        let lemma = (lk::sequent(&printer, &lemma.sequent, TURNSTILE)?, steps);
        lemmas.push(serde_json::to_string(&lemma).unwrap_or_default());
    }
    let picture = illustration.map(|illustration| {
        let rows = illustration.rows.iter().map(|row| {
            json!([
                row.depth,
                row.text,
                row.closure.map(|(closure, other)| (closure.name(), other))
            ])
        });
        json!({"title": illustration.title, "rows": rows.collect::<Vec<Value>>()})
    });
    let steps: usize = checked.lemmas.iter().map(|lemma| lemma.steps.len()).sum();
    let argued = (steps <= MAX_ARGUED_STEPS).then(|| Argument::new(checked, None).ok()).flatten();
    let proof = json!({
        "name": Problem::name_of(&checked.path),
        "axioms": inputs(&checked.axioms, instance_label)?,
        "conjectures": inputs(&checked.conjectures, |_| String::new())?,
        "extensions": extensions.collect::<Result<Vec<Value>, ExportError>>()?,
        "picture": picture,
        "argument": argued.as_ref().map(argument),
    });
    // With no `<` in it, the data cannot end its element.
    let proof = format!("[{proof},[{}]]", lemmas.join(",")).replace('<', "\\u003c");
    Ok(include_str!("page.html")
        .replace("/* style */", include_str!("viewer.css"))
        .replace("/* viewer */", include_str!("viewer.js"))
        .replace("\"proof data\"", &proof))
}
