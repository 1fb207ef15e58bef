//! The LK proof as text. A line shows what its premise adds, and then the rule that is applied.

use copcert_checker::internal::{Checked, Id, Inference, Side, Signed, Step, quote};
use pretty::{Arena, DocAllocator};

use crate::layout::{MAX_INDENTED, render};
use crate::notes::Naming;
use crate::tptp::Printer;
use crate::types::instance_label;
use crate::{ExportError, tree};

/// In a step, larger formulas are cut short, since thousands of steps may each show one.
const MAX_SHOWN_SIZE: u64 = 80;
const SHOWN_OF_LARGE_FORMULA: usize = 80;

fn abridged(printer: &Printer, id: Id) -> Result<String, ExportError> {
    match printer.meter.size(id) > MAX_SHOWN_SIZE {
        true => Ok(printer.start(id, SHOWN_OF_LARGE_FORMULA)),
        false => printer.line(id),
    }
}

/// `A, B |- C`, with large formulas cut short.
pub fn sequent(
    printer: &Printer,
    formulas: &[Signed],
    turnstile: &str,
) -> Result<String, ExportError> {
    let show = |&(_, formula): &Signed| abridged(printer, formula);
    let on = |wanted| {
        formulas.iter().filter(|(side, _)| *side == wanted).map(show).collect::<Result<Vec<_>, _>>()
    };
    Ok(format!("{} {turnstile} {}", on(Side::Left)?.join(", "), on(Side::Right)?.join(", "))
        .trim()
        .into())
}

/// The rule with its choices, and the principal formulas.
pub fn describe(
    printer: &Printer,
    step: &Step,
    inference: &Inference,
    turnstile: &str,
) -> Result<(String, String), ExportError> {
    let terms = |terms: &[_]| {
        Ok(
            match terms
                .iter()
                .map(|&term| abridged(printer, term))
                .collect::<Result<Vec<_>, _>>()?
            {
                terms if terms.is_empty() => String::new(),
                terms => format!(" [{}]", terms.join(", ")),
            },
        )
    };
    let choices = match step {
        Step::Cut(formula) => format!(" on {}", abridged(printer, *formula)?),
        Step::AndLeft(_, index) | Step::OrRight(_, index) => format!(" {index}"),
        Step::ForallLeft(_, chosen)
        | Step::ForallRight(_, chosen)
        | Step::ExistsLeft(_, chosen)
        | Step::ExistsRight(_, chosen) => terms(chosen)?,
        Step::Extension(index, chosen) | Step::Lemma(index, chosen) => {
            format!(" {index}{}", terms(chosen)?)
        }
        _ => String::new(),
    };
    let principal = match inference.principal[..] {
        [] => String::new(),
        _ => sequent(printer, &inference.principal, turnstile)?,
    };
    Ok((step.rule() + &choices, principal))
}

pub fn text(checked: &Checked) -> Result<String, ExportError> {
    let naming = Naming::new(checked);
    let (printer, arena) = (Printer::named(&checked.store, &naming), Arena::new());
    let mut text = String::new();
    let inputs = checked.axioms.iter().map(|input| ("axiom", input, instance_label(input)));
    let inputs =
        inputs.chain(checked.conjectures.iter().map(|input| ("conjecture", input, String::new())));
    let inputs = inputs.map(|(role, input, label)| {
        (format!("{role} {}{label}:", quote(&input.name)), input.formula)
    });
    let extensions = checked.extensions.iter().enumerate();
    for (title, formula) in
        inputs.chain(extensions.map(|(index, (_, axiom))| (format!("extension {index}:"), *axiom)))
    {
        let formula = arena.line().append(printer.formula(&arena, formula)?).nest(4);
        text += &render(arena.text(title).append(formula).group().append(arena.hardline()));
    }
    for (index, lemma) in checked.lemmas.iter().enumerate() {
        let variables = printer.lines(lemma.variables.iter().copied())?.join(", ");
        let variables = if variables.is_empty() { variables } else { format!(" [{variables}]") };
        let kind = naming.inference(index).map(|kind| format!(", by {}", kind.word()));
        let (kind, claim) = (kind.unwrap_or_default(), sequent(&printer, &lemma.sequent, "|-")?);
        text += &format!("\nlemma {index}{variables}{kind}: {claim}\n");
        let positions = tree::positions(lemma);
        for ((position, level), (step, inference)) in
            positions.iter().zip(tree::levels(&positions)).zip(&lemma.steps)
        {
            let margin = "  ".repeat(level.min(MAX_INDENTED));
            if position.siblings > 1 {
                text += &format!("{margin}case {}\n", sequent(&printer, position.added, "|-")?);
            }
            let (rule, principal) = describe(&printer, step, inference, "|-")?;
            text += &format!(
                "{margin}  {rule}{}{principal}",
                if principal.is_empty() { "" } else { ": " }
            );
            if let [added] = &inference.premises[..] {
                text += &format!("  adds  {}", sequent(&printer, added, "|-")?);
            }
            text.push('\n');
        }
    }
    Ok(text)
}
