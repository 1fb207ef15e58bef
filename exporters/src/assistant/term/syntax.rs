//! All that has to be said about an assistant whose proofs are terms.

/// Text with holes. `{name}` is filled by a term, in brackets unless it is one word, and `{*name}`
/// by a term as it is. A template may leave out holes that its assistant can infer.
pub type Template = &'static str;

/// A template that the rest of the proof follows, at its end or else at `{rest}`.
pub type Line = Template;

pub struct Syntax {
    /// Words that are no names, with spaces between them.
    pub keywords: &'static str,
    /// The library's names that this table uses, and that nothing may hide.
    pub library: &'static str,
    /// Marks between which a keyword or any other text is a name.
    pub quotes: Option<[char; 2]>,
    /// What goes before and after a comment of one line.
    pub comment: [&'static str; 2],
    /// Marks that mean something even in a comment.
    pub unsafe_in_comment: &'static [&'static str],

    pub statement: &'static Notation,
    pub proof: &'static Notation,
    /// The type of formulas.
    pub proposition: &'static str,
    /// What goes before and after the variables of a function.
    pub function: [&'static str; 2],

    pub preamble: &'static str,
    /// What is added to the preamble if the proof has a Skolem function.
    pub choice_preamble: &'static str,
    /// The word before the name of the theorem.
    pub theorem: &'static str,
    /// Whether the parameters follow a quantifier, and not the name. Then the proof binds them again.
    pub quantifies: bool,
    /// Declares `sort`, and that it is `inhabited`.
    pub sort: [Template; 2],
    /// What goes between the statement and its proof, and after the proof.
    pub body: [&'static str; 2],
    pub lines: Lines,
    pub rules: Rules,
}

/// How a connective or quantifier is written.
#[derive(Clone, Copy)]
pub enum Form {
    /// With its own sign, as in `a ∧ b` and `∃ x : s, a`.
    Sign(&'static str),
    /// As a function of its parts, or of a predicate.
    Function(&'static str),
    /// As a function whose first argument is the sort.
    Sorted(&'static str),
}

pub struct Notation {
    pub truth: &'static str,
    pub falsity: &'static str,
    pub not: Form,
    pub and: Form,
    pub or: Form,
    pub iff: Form,
    pub equal: Form,
    /// The sign of a negated equation, if it has one.
    pub unequal: Option<&'static str>,
    pub exists: Form,
    /// These two also make the types of functions.
    pub forall: &'static str,
    pub arrow: &'static str,
}

pub struct Lines {
    /// `name` stands for `value`.
    pub define: Line,
    /// `name` is what `proof` proves.
    pub have: Line,
    /// The same, where that is said to be `formula`.
    pub claim: Line,
    /// `variable` is a witness of the existential formula that `proof` proves, and `name` says so.
    pub obtain: Line,
    /// `variable` is any element of `sort`, which is `inhabited`.
    pub element: Line,
    /// If the first part of `disjunction` holds, as `first`, then `proof` gives falsity. The rest
    /// has the other part as `second`.
    pub cases: Line,
    /// The rest is a function of `names`, and `proof` takes it to falsity.
    pub unpack: Line,
    /// Proves, as `choice`, what [`Rules::witness`] needs for a `sort` that is `inhabited`.
    pub choice: Option<Line>,
}

/// Natural deduction. `left` and `right` are the parts of the formula that is made or taken apart,
/// and `proof` proves the premise.
pub struct Rules {
    pub truth: Template,
    /// `formula`, from a `proof` that takes its negation to falsity.
    pub contradiction: Template,
    /// From `first` and `second`.
    pub conjunction: Template,
    pub conjuncts: [Template; 2],
    pub disjunctions: [Template; 2],
    /// From the implications `first` and `second`.
    pub equivalence: Template,
    /// The right part from the left, and the left from the right, by `equivalence`.
    pub directions: [Template; 2],
    /// That `predicate` on `sort` holds of something, since it holds of `term`.
    pub existence: Template,
    /// The same, where nothing around it says which formula is meant.
    pub stated_existence: Template,
    /// That `term` of `sort` equals itself.
    pub reflexivity: Template,
    /// `predicate` of `right`, from that of `left` and their `equation` in `sort`.
    pub substitution: Template,
    /// An element of which `predicate` holds, if it holds of any; and the proof of that.
    pub witness: [Template; 2],
    /// The formula that `left` and `right` are equivalent; and its proof where both are `right`.
    pub definition: [Template; 2],
}

/// Whether it is a name in any assistant, unless it is a keyword.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

/// Whether a reader can see it. Control characters, and those that turn text around, are not seen.
pub fn is_visible(letter: char) -> bool {
    letter.is_ascii_graphic() || letter.escape_debug().len() == 1
}
