//! Batches: results, resuming, shards and the cluster recipe.

use std::collections::BTreeMap;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::support::{BINARY, ENDLESS, Scratch, copcert, files, read, run};

/// By problem. No problem may have two.
fn records(folder: &str) -> BTreeMap<String, Value> {
    let mut records = BTreeMap::new();
    for line in files(folder, "jsonl")
        .into_iter()
        .flat_map(|file| read(file).lines().map(String::from).collect::<Vec<_>>())
    {
        let record: Value = serde_json::from_str(&line).unwrap();
        assert!(
            records.insert(record["problem"].as_str().unwrap().into(), record).is_none(),
            "{line}"
        );
    }
    records
}

#[test]
fn each_file_gets_a_result_whatever_happens_to_the_others() {
    let scratch = Scratch::new();
    scratch.write("in/greedy.p", ENDLESS);
    scratch.write("in/broken.p", "fof(");
    scratch.write("in/-odd name'.p", "fof(c, conjecture, $true).");
    scratch.write("in/a/twin.p", "fof(c, conjecture, $true).");
    scratch.write("in/b/twin.p", "fof(c, conjecture, $false).");
    let out = scratch.path("out");
    let inputs = [&scratch.path("in"), "examples/goals/drinker.ml", "examples/proofs/witness.s"];
    let options = ["--out", &out, "--memory-limit", "8", "--time-limit", "120", "--format", "tstp"];
    let answer = copcert(["batch"].iter().chain(&inputs).chain(&options)).expect(0, "");
    answer.says("4 of 7 have a checked proof");
    answer.says(&format!("{}: SyntaxError\n  ", scratch.path("in/broken.p")));
    assert!(answer.errors.contains("broken.p:1:5: expected") && !answer.errors.contains("twin"));
    let records = records(&out);
    for (name, status) in [
        ("greedy", "ResourceOut"),
        ("broken", "SyntaxError"),
        ("-odd name'", "Theorem"),
        ("drinker", "Theorem"),
        ("witness", "VerifiedGood"),
    ] {
        assert_eq!(records[name]["status"], status);
    }
    assert!(records["broken"]["message"].as_str().unwrap().contains("broken.p:1:5"));
    let certificate = format!("{out}/{}", records["witness"]["certificate"].as_str().unwrap());
    copcert(["check", "examples/proofs/witness.p", &certificate]).expect(0, "Theorem");
    assert_eq!(files(&format!("{out}/exports"), "s").len(), 4);
}

#[test]
fn a_killed_batch_resumes_with_nothing_lost_or_doubled() {
    let scratch = Scratch::new();
    for number in 0..24 {
        scratch.write(
            &format!("in/{number:02}.p"),
            if number % 2 == 0 { "fof(c, conjecture, p | ~ p)." } else { ENDLESS },
        );
    }
    let (out, journal) = (scratch.path("out"), scratch.path("out/results.jsonl"));
    let arguments =
        ["batch", &scratch.path("in"), "--out", &out, "--time-limit", "0.3", "--jobs", "2"];
    let mut first = Command::new(BINARY).args(arguments).stdout(Stdio::null()).spawn().unwrap();
    while std::fs::read_to_string(&journal).map_or(0, |text| text.lines().count()) < 4 {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    copcert(arguments).expect(2, "").says("another batch is writing it");
    first.kill().and_then(|()| first.wait()).unwrap();
    let before = read(&journal);
    assert!(before.lines().count() < 24);
    std::fs::write(&journal, format!("{before}{{\"version\":1,\"prob")).unwrap();

    copcert(arguments).expect(0, "").says("of 24 have");
    assert!(read(&journal).starts_with(&before));
    assert_eq!(records(&out).len(), 24);
    copcert(["batch", &scratch.path("in"), "--out", &out])
        .expect(2, "")
        .says("with other settings");
}

#[test]
fn a_list_selects_files_and_a_missing_one_is_located() {
    let scratch = Scratch::new();
    let (list, out) = (
        scratch.write("list", "\u{FEFF}drinker.p\r\n\r\nproofs/witness.p\r\n"),
        scratch.path("out"),
    );
    copcert(["batch", "examples", "--list", &list, "--out", &out]).expect(0, "");
    assert_eq!(records(&out).into_keys().collect::<Vec<_>>(), ["drinker", "witness"]);
    copcert(["batch", "tests/cases", "--list", &list, "--out", &out])
        .expect(2, "")
        .says("list:1: there is no file drinker.p");
}

#[test]
fn the_gnu_parallel_recipe_makes_shards_that_are_read_together() {
    let scratch = Scratch::new();
    let (out, count) = (scratch.path("out put"), files("tests/cases", "p").len());
    let mut recipe = Command::new("examples/cluster/parallel.sh");
    run(recipe.env("COPCERT", BINARY).env("PARALLEL_HOME", scratch.path("")).args([
        "3",
        "tests/cases",
        &out,
        "--time-limit",
        "60",
    ]))
    .expect(0, "")
    .says(&format!("of {count} have"));
    assert_eq!((files(&out, "jsonl").len(), records(&out).len()), (3, count));
    copcert(["train", &out, "--model", &scratch.path("model.json")])
        .expect(0, "")
        .says("Learnt from");
}

#[test]
fn resuming_knows_a_file_by_its_place_and_not_by_its_spelling() {
    let scratch = Scratch::new();
    scratch.write("in/a/twin.p", "fof(c, conjecture, $true).");
    scratch.write("in/b/twin.p", "fof(c, conjecture, $false).");
    let batch = |inputs: &[&str], out: &str| {
        let paths = inputs.iter().map(|input| scratch.path(input));
        copcert(["batch".into(), "--out".into(), scratch.path(out)].into_iter().chain(paths))
    };
    batch(&["in", "in/b/../a/twin.p"], "both").expect(0, "").says("1 of 2 have");
    batch(&["in/a/.."], "both").expect(0, "").says("1 of 2 have");
    batch(&["in/a"], "one").expect(0, "").says("1 of 1 have");
    batch(&["in/b"], "one").expect(2, "").says("another file of the same name");
}

#[test]
fn a_file_whose_worker_was_told_to_end_is_done_on_resuming() {
    let scratch = Scratch::new();
    scratch.write("in/other.p", "fof(c, conjecture, $true).");
    let (problem, out) =
        (scratch.write("in/stopped.p", "fof(c, conjecture, $true)."), scratch.path("out"));
    let prover = scratch.write("eprover", "#!/bin/sh\nkill -TERM $PPID; exec sleep 600\n");
    std::fs::set_permissions(prover, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
    let arguments = ["batch", &scratch.path("in"), "--out", &out, "--with", "eprover"];
    let stopped = run(Command::new(BINARY).args(arguments).env("PATH", scratch.path("") + ":/bin"));
    stopped.expect(1, "").says(&format!("{problem}: no result"));
    assert!(records(&out).is_empty());
    copcert(arguments).expect(0, "").says("2 of 2 have");

    // What the first release wrote for such a worker.
    let mut old = records(&out).remove("stopped").unwrap();
    (old["status"], old["certificate"]) = ("Error".into(), Value::Null);
    old["message"] = "the process ended with no answer (signal: 15 (SIGTERM))".into();
    scratch.write("out/results.jsonl", format!("{old}\n"));
    copcert(["summary", &out]).says("1  Error");
    copcert(arguments).expect(0, "").says("2 of 2 have");
}

#[test]
fn the_slurm_recipe_gives_each_task_a_shard_that_exists() {
    let scratch = Scratch::new();
    scratch.write("earlier/results-1-of-6.jsonl", "");
    for (array, out, given, shards) in [
        (&[1, 2, 3][..], "new", "", "1/3 2/3 3/3"),
        (&[0, 1], "new", "", "1/2 2/2"),
        (&[5, 6], "earlier", "", "1/2 2/2"),
        (&[2, 4], "new", "", "2/4 4/4"),
        (&[0, 3], "new", "", "1/4 4/4"),
        (&[2, 4], "earlier", "", "2/6 4/6"),
        (&[3], "new", "8", "3/8"),
    ] {
        let shard = |&task: &usize| {
            let slurm = [
                ("ID", task),
                ("MIN", array[0]),
                ("MAX", array[array.len() - 1]),
                ("COUNT", array.len()),
            ];
            let answer =
                run(Command::new("examples/cluster/slurm.sh")
                    .args(["examples", &scratch.path(out)])
                    .envs([("COPCERT", "echo"), ("COPCERT_SHARDS", given)])
                    .envs(slurm.map(|(name, value)| {
                        (format!("SLURM_ARRAY_TASK_{name}"), value.to_string())
                    })));
            answer
                .output
                .split(' ')
                .skip_while(|&word| word != "--shard")
                .nth(1)
                .unwrap()
                .to_string()
        };
        assert_eq!(array.iter().map(shard).collect::<Vec<_>>().join(" "), shards);
    }
}
