//! TSTP before the real E, the HTML page in a real browser, and the look of small proofs.

use std::process::Command;

use copcert::{Problem, export};

use crate::support::{Answer, BINARY, Scratch, parse, pigeons, proof, read, run, theorems};

fn confirm(derivations: &[String]) -> Answer {
    run(Command::new("python3")
        .args(["-B", "bench/confirm.py", "--time-limit", "60"])
        .args(derivations)
        .env("COPCERT", BINARY))
}

#[test]
fn e_confirms_every_step_and_catches_a_corrupted_one() {
    let scratch = Scratch::new();
    let mut derivations = Vec::new();
    for (number, path) in theorems().iter().enumerate() {
        let problem = Problem::read(path).unwrap();
        for words in ["", "superposition,def", "nonclausal"]
            .into_iter()
            .take(if path.ends_with("group.p") { 2 } else { 3 })
        {
            derivations.push(scratch.write(
                &format!("{number}{words}.s"),
                export::tstp(proof(&problem, words).theorem()).unwrap(),
            ));
        }
    }
    let extensional = proof(&Problem::read("tests/proofs/intersection.p").unwrap(), "");
    let text = export::tstp(extensional.theorem()).unwrap();
    assert!(text.contains("_elimination") && text.contains("_introduction"));
    derivations.push(scratch.write("intersection.s", text));
    confirm(&derivations)
        .expect(0, "")
        .says(&format!("{0} of {0} derivations confirmed", derivations.len()));

    let text = export::tstp(
        proof(&Problem::read("tests/cases/paper-example.p").unwrap(), "clausal").theorem(),
    )
    .unwrap();
    let corrupted = text.replacen("plain, p(a)", "plain, p(s(s(a)))", 1);
    assert_ne!(text, corrupted);
    confirm(&[scratch.write("corrupted.s", corrupted)])
        .expect(1, "")
        .says("E answers CounterSatisfiable");
}

#[test]
fn small_proofs_look_like_this() {
    for name in ["examples/drinker", "tests/cases/hostile-names", "examples/lists"] {
        let proof = proof(&Problem::read(format!("{name}.p")).unwrap(), "clausal");
        let (name, script) =
            (name.rsplit('/').next().unwrap(), export::hol_light(proof.theorem(), None).unwrap());
        let (statement, _) = script.split_once("(* The state of one replay").unwrap();
        let steps = &script[script.find("let proof () =").unwrap()..];
        insta::assert_snapshot!(
            format!("{name}_hol_light"),
            format!("{statement}(* prelude *)\n\n{steps}")
        );
        insta::assert_snapshot!(format!("{name}_tstp"), export::tstp(proof.theorem()).unwrap());
    }
}

/// Runs `script` in the page, and gives the text that it passes to `report`.
fn in_browser(page: &str, script: &str) -> String {
    let scratch = Scratch::new();
    let probe = format!(
        "<script>const report = (text) => document.body.replaceChildren('REPORT ' + text + ' END');\n{script}</script></body>"
    );
    let (before, after) = page.rsplit_once("</body>").unwrap();
    let file = scratch.write("page.html", [before, &probe, after].concat());
    let mut browser = Command::new("chromium");
    browser.args("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --virtual-time-budget=20000 --dump-dom".split(' '));
    // As root, Chromium will not start with its sandbox.
    browser
        .args((run(Command::new("id").arg("-u")).output.trim() == "0").then_some("--no-sandbox"));
    let answer = run(browser
        .arg(format!("--user-data-dir={}", scratch.path("profile")))
        .arg(format!("file://{file}")));
    let report =
        answer.output.split_once("<body>REPORT ").and_then(|(_, rest)| rest.split_once(" END"));
    report.unwrap_or_else(|| panic!("the page did not report: {}", answer.errors)).0.into()
}

#[test]
fn the_page_folds_and_keeps_hostile_names_as_text() {
    let text = read("tests/cases/hostile-names.p")
        + "fof('<img src=x onerror=document.title=1>', axiom, '<!--<script>').";
    let page = proof(&parse(&text.replace("F = let)", "F = let & '<!--<script>')")), "clausal")
        .html()
        .unwrap();
    let script = "const lemma = document.querySelector('details.lemma:not([open])'), seen = () => lemma.querySelectorAll('mark').length;
        const found = [document.title, document.body.innerText.includes('</scr' + 'ipt><b>'), document.querySelectorAll('img').length,
            document.querySelectorAll('svg path.extension').length > 0, seen()];
        const click = () => new Promise((done) => { lemma.addEventListener('toggle', () => setTimeout(done)); lemma.firstChild.click(); });
        click().then(() => { found.push(lemma.querySelector('mark').checkVisibility()); return click(); })
            .then(() => report([...found, lemma.querySelector('mark').checkVisibility()]));";
    assert_eq!(in_browser(&page, script), "Proof of test,true,0,true,0,true,false");
}

#[test]
fn the_page_of_a_long_proof_draws_only_what_is_open() {
    let proof = proof(&parse(&pigeons(7)), "clausal,sat");
    assert!(proof.theorem().step_count() > 10_000);
    let script = "const drawn = document.querySelectorAll('*').length;
        const link = document.querySelector('#lemmas a'); link.click();
        report([drawn < 5000, document.querySelector(link.getAttribute('href')).open]);";
    assert_eq!(in_browser(&proof.html().unwrap(), script), "true,true");
}
