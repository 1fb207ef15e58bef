//! Large input, and running out of time, memory, disk or readers.

use std::process::{Command, Stdio};

use copcert::{Certificate, export};

use crate::support::{BINARY, ENDLESS, Scratch, copcert, parse, run};

fn shell(script: &str, arguments: &[&str]) -> crate::support::Answer {
    run(Command::new("bash").args(["-c", script, BINARY]).args(arguments))
}

#[test]
fn deep_and_wide_problems_are_proved_and_exported_under_a_memory_cap() {
    let scratch = Scratch::new();
    let deep = "f(".repeat(9_000) + "a" + &")".repeat(9_000);
    let atoms = (0..20_000).map(|number| format!("p(c{number})")).collect::<Vec<_>>().join(" & ");
    let implications = "(p => ".repeat(4_000) + "p" + &")".repeat(4_000);
    for text in [
        format!("fof(a, axiom, ![X]: p(X)). fof(c, conjecture, p({deep}))."),
        format!("fof(a, axiom, {atoms}). fof(c, conjecture, {atoms})."),
        format!("fof(c, conjecture, {implications})."),
        format!("fof(a, axiom, p). fof(c, conjecture, {}p).", "~ ".repeat(9_000)),
    ] {
        let problem = scratch.write("large.p", text);
        for format in ["hol-light", "tstp", "lk", "html"] {
            let script = "ulimit -v 2097152; \"$0\" prove \"$1\" --time-limit 120 --format \"$2\" --output \"$3\"";
            shell(script, &[&problem, format, &scratch.path("out")]).expect(0, "Theorem");
        }
    }
}

#[test]
fn time_and_memory_run_out_cleanly() {
    let scratch = Scratch::new();
    let problem = scratch.write("endless.p", ENDLESS);
    copcert(["prove", &problem, "--time-limit", "0.2", "--certificate", &scratch.path("c")])
        .expect(1, "Timeout");
    copcert(["prove", &problem, "--time-limit", "120", "--memory-limit", "8"])
        .expect(1, "ResourceOut");
    // The reader waits for input that never comes.
    shell("\"$0\" prove - --time-limit 0.2 < <(exec sleep 5 2>&-)", &[]).expect(1, "Timeout");
    let export =
        "\"$0\" export \"$1\" /dev/stdin --format lk --time-limit 0.2 < <(exec sleep 5 2>&-)";
    shell(export, &[&problem]).expect(1, "Timeout");
    copcert(["prove", "/dev/zero", "--time-limit", "120"])
        .expect(2, "InputError")
        .says("larger than the limit");
    assert_eq!(scratch.names(), ["endless.p"]);
}

#[test]
fn a_certificate_that_unfolds_exponentially_is_refused_or_abridged() {
    let problem = parse("fof(a, axiom, ![X]: p(f(X,X))). fof(c, conjecture, ?[X]: p(X)).");
    let doublings: String =
        (6..106).map(|part| format!(r#"[{{"symbol":0}},[{part},{part}]],"#)).collect();
    let json = format!(
        r#"{{"format":"copcert-certificate","version":1,"sorts":["$o","$i"],"extensions":[],"axioms":[3],"conjecture":5,
        "symbols":[{{"name":"f","kind":"plain","arguments":[1,1],"result":1}},{{"name":"p","kind":"plain","arguments":[1],"result":0}}],
        "nodes":[[{{"bound":[0,1]}},[]],[{{"symbol":0}},[0,0]],[{{"symbol":1}},[1]],[{{"forall":1}},[2]],[{{"symbol":1}},[0]],
            [{{"exists":1}},[4]],[{{"variable":[0,1]}},[]],{doublings}[{{"symbol":1}},[106]]],
        "lemmas":[{{"variables":[],"left":[],"right":[107],"steps":[{{"forall_left":[3,[105]]}},{{"axiom":107}}]}},
            {{"variables":[],"left":[],"right":[],"steps":[{{"exists_right":[5,[106]]}},{{"lemma":[0,[]]}}]}}]}}"#
    );
    let theorem =
        copcert::check(&problem, &Certificate::from_json(json.as_bytes()).unwrap()).unwrap();
    for result in [export::tstp(&theorem), export::hol_light(&theorem, None)] {
        assert_eq!(result, Err(export::ExportError::TooLarge));
    }
    for abridged in [export::lk(&theorem), export::html(&theorem)] {
        assert!(abridged.unwrap().len() < 100_000);
    }
}

#[test]
fn no_more_jobs_start_than_the_address_space_holds() {
    shell("ulimit -v 2000000; \"$0\" prove examples/group.p --jobs 12", &[])
        .expect(0, "Unsatisfiable");
}

#[test]
fn a_full_disk_or_a_closed_pipe_leaves_nothing_half_written() {
    let scratch = Scratch::new();
    let old = scratch.write("proof.ml", "the old proof");
    let script = "ulimit -f 1; \"$0\" prove examples/subset.p --format hol-light --output \"$1\"";
    shell(script, &[&old]).expect(2, "InputError").says("cannot write");
    assert_eq!(
        (scratch.names(), crate::support::read(old)),
        (vec!["proof.ml".into()], "the old proof".into())
    );
    shell("\"$0\" prove examples/subset.p > /dev/full", &[]).expect(2, "").says("No space left");

    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let answer = run(Command::new(BINARY)
        .args(["prove", "examples/subset.p", "--format", "html"])
        .stdout(writer));
    assert_eq!((answer.code, answer.errors.as_str()), (Some(0), ""));
}

#[test]
fn ctrl_c_ends_the_process_by_that_signal_with_no_file() {
    use std::os::unix::process::ExitStatusExt;
    let scratch = Scratch::new();
    let arguments = [
        "prove",
        &scratch.write("endless.p", ENDLESS),
        "--time-limit",
        "120",
        "--certificate",
        &scratch.path("c"),
    ];
    let child = Command::new(BINARY)
        .args(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    std::thread::sleep(std::time::Duration::from_millis(300));
    shell("kill -INT $1", &[&child.id().to_string()]);
    let done = child.wait_with_output().unwrap();
    assert_eq!(
        (done.status.signal(), done.stderr, scratch.names()),
        (Some(2), vec![], vec!["endless.p".into()])
    );
}

#[test]
fn the_signals_of_a_harness_get_a_status_line() {
    let scratch = Scratch::new();
    let problem = scratch.write("endless.p", ENDLESS);
    shell("ulimit -S -t 1; exec \"$0\" prove \"$1\" --time-limit 120", &[&problem])
        .expect(1, "Timeout");
    for signal in ["ALRM", "XCPU"] {
        // The pipe opens only once copcert reads it, and so is ready for signals.
        let script = "mkfifo \"$1\"; \"$0\" prove \"$1\" --time-limit 600 & exec 3> \"$1\"; kill -$2 $!; wait $!";
        let answer = shell(script, &[&scratch.path(signal), signal]).expect(1, "Timeout");
        assert_eq!(answer.output.lines().count(), 1);
    }
}
