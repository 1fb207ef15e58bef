//! The steps that lead from polymorphic formulas to the ground types at which the proof uses them.

use copcert_checker::internal::{Id, Input, Signature};
use pretty::{Arena, DocAllocator};

use super::{Exported, Writer, inference};
use crate::layout::Names;
use crate::types::{Spelling, constructors, written_negation};

/// A new type constant for each type variable of the conjecture.
pub fn skolem_types(signature: &Signature) -> Vec<(String, String)> {
    let (mut names, constructors) = (Names::default(), constructors(signature));
    let symbols = signature.symbols.iter().map(|symbol| &symbol.name);
    let types = constructors.iter().map(|(name, _)| name);
    let taken = symbols.chain(signature.schemes.keys()).chain(types.clone());
    taken.for_each(|name| _ = names.reserve(name));
    let variables = types.filter(|name| Spelling::of(name).is_variable());
    variables.map(|name| (name.clone(), names.fresh(&format!("type_{name}")))).collect()
}

impl Writer<'_> {
    fn bindings<'t>(&self, types: impl IntoIterator<Item = &'t (String, String)>) -> String {
        let bind = |(variable, sort): &(String, String)| {
            format!(", bind({variable}, $fot({}))", Spelling::of(sort).renamed(&self.skolem_types))
        };
        types.into_iter().map(bind).collect()
    }

    /// The step that states the axiom as the proof uses it.
    pub(super) fn axiom(&mut self, axiom: &Input) -> Exported<String> {
        if axiom.types.is_empty() {
            return Ok(self.leaf(axiom));
        }
        let key = (axiom.name.clone(), axiom.text.clone());
        let leaf = self.polymorphic_leaves.get(&key).cloned().unwrap_or_else(|| self.leaf(axiom));
        self.polymorphic_leaves.insert(key, leaf.clone());
        let (arena, information) =
            (Arena::new(), format!("status(thm){}", self.bindings(&axiom.types)));
        let source = inference(&arena, "instantiate_types", &information, vec![leaf]);
        let formula = self.printer.formula(&arena, axiom.formula)?;
        Ok(self.step(&arena, "instance", "plain", formula, source))
    }

    /// Negates conjectures with type variables, and then names the types at which they fail.
    pub(super) fn polymorphic_negation(
        &mut self,
        conjecture: Id,
        leaves: Vec<String>,
    ) -> Exported<String> {
        let (arena, conjectures) = (Arena::new(), &self.checked.conjectures);
        let name = self.names.fresh("negation");
        self.text += &format!(
            "tff({name}, negated_conjecture, {},\n    \
             inference(negated_conjecture, [status(cth)], [{}])).\n",
            written_negation(conjectures),
            leaves.join(", ")
        );
        let is_own = |pair: &&(String, _)| {
            conjectures.iter().flat_map(|it| &it.types).any(|it| it.0 == pair.0)
        };
        let own: Vec<_> = self.skolem_types.iter().filter(is_own).collect();
        let constants: Vec<&str> = own.iter().map(|(_, constant)| constant.as_str()).collect();
        let information = format!(
            "status(esa), new_symbols(skolem, [{}]){}",
            constants.join(", "),
            self.bindings(own)
        );
        let source = inference(&arena, "skolemize_types", &information, vec![name]);
        let negation = arena.text("~ ").append(self.printer.formula(&arena, conjecture)?.parens());
        Ok(self.step(&arena, "negation", "negated_conjecture", negation, source))
    }
}
