//! The JSON, checked as a grader's own program would check it.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

#[test]
fn each_statement_gets_one_object() {
    let run = Sandbox::new()
        .run(&["--json"], "a = id\n-- nothing\n\n:check Ω ↓ ⊥ ↦ ⊥\n:derive λx. y\n:assert Ω ↓ ⊥ ↦ ⊥\n:help");
    let objects = run.objects();
    assert_eq!((run.status, run.err.as_str()), (1, ""));
    assert_eq!(
        objects.iter().map(|object| object["ok"].as_bool().unwrap()).collect::<Vec<_>>(),
        [true, true, false, false, true]
    );
    assert_eq!((&objects[1]["model"], &objects[1]["verdict"]), (&json!("filter"), &json!("fails")));
    assert_eq!((&objects[2]["error"]["line"], &objects[2]["error"]["column"]), (&json!(5), &json!(13)));
    assert_eq!(objects[3]["verdict"], "fails");
}

#[test]
fn a_derivation_is_three_arrays() {
    let objects = Sandbox::new().run(&["--json", "-e", ":derive id"], "").objects();
    let expected = json!({
        "values": [["unknown", "u"], ["map", 0, 0]],
        "terms": [["var", "x"], ["lam", "x", 0]],
        "nodes": [
            {"rule": "var", "env": [["x", 0]], "term": 0, "value": 0, "premises": []},
            {"rule": "↦-intro", "env": [], "term": 1, "value": 1, "premises": [0]},
        ],
    });
    assert_eq!(objects[0]["derivation"], expected);
}

#[test]
fn derivations_pass_a_checker_that_shares_no_code() {
    let script = ":derive plusᶜ twoᶜ twoᶜ\n:derive Y\n:derive predᶜ 3ᶜ\n:derive let a = λx x. x in a a\n:derive Δ id ↓ u ↦ u ⊔ ⊥";
    let objects = Sandbox::new().run(&["--json"], script).objects();
    assert_eq!(objects.len(), 5);
    for object in objects {
        let checker = Checker(&object["derivation"]);
        for (index, node) in checker.0["nodes"].as_array().unwrap().iter().enumerate() {
            assert!(list(&node["premises"]).iter().all(|premise| premise.as_u64().unwrap() < index as u64));
            assert!(checker.follows(node), "{node}");
        }
    }
}

fn list(json: &Value) -> &[Value] {
    json.as_array().unwrap()
}

struct Checker<'a>(&'a Value);

impl Checker<'_> {
    fn get(&self, array: &str, index: &Value) -> &Value {
        &self.0[array][index.as_u64().unwrap() as usize]
    }

    fn follows(&self, node: &Value) -> bool {
        let (env, term, value) =
            (list(&node["env"]), self.get("terms", &node["term"]), self.get("values", &node["value"]));
        let premises: Vec<_> = list(&node["premises"]).iter().map(|index| self.get("nodes", index)).collect();
        let is = |premise: &Value, env: &[Value], term: &Value, value: &Value| {
            list(&premise["env"]) == env && premise["term"] == *term && premise["value"] == *value
        };
        match (node["rule"].as_str().unwrap(), premises.as_slice()) {
            ("var", []) => {
                term[0] == "var" && env.iter().rfind(|entry| entry[0] == term[1]).unwrap()[1] == node["value"]
            }
            ("⊥-intro", []) => value[0] == "bot",
            ("↦-intro", [body]) => {
                let inner = [env, &[json!([term[1], value[1]])]].concat();
                term[0] == "lam" && value[0] == "map" && is(body, &inner, &term[2], &value[2])
            }
            ("↦-elim", [function, argument]) => {
                let row = self.get("values", &function["value"]);
                term[0] == "app"
                    && *row == json!(["map", argument["value"], node["value"]])
                    && is(function, env, &term[1], &function["value"])
                    && is(argument, env, &term[2], &row[1])
            }
            ("⊔-intro", [left, right]) => {
                value[0] == "join"
                    && is(left, env, &node["term"], &value[1])
                    && is(right, env, &node["term"], &value[2])
            }
            ("sub", [larger]) => {
                is(larger, env, &node["term"], &larger["value"])
                    && self.below(&node["value"], &[&larger["value"]])
            }
            _ => false,
        }
    }

    fn leaves<'a>(&'a self, index: &'a Value) -> Vec<&'a Value> {
        let value = self.get("values", index);
        if value[0] == "join" {
            [self.leaves(&value[1]), self.leaves(&value[2])].concat()
        } else {
            vec![value]
        }
    }

    fn below(&self, small: &Value, joined: &[&Value]) -> bool {
        let large: Vec<_> = joined.iter().flat_map(|part| self.leaves(part)).collect();
        self.leaves(small).into_iter().all(|leaf| match leaf[0].as_str().unwrap() {
            "map" => {
                let applies = |row: &&&Value| row[0] == "map" && self.below(&row[1], &[&leaf[1]]);
                let outputs: Vec<_> = large.iter().filter(applies).map(|row| &row[2]).collect();
                !outputs.is_empty() && self.below(&leaf[2], &outputs)
            }
            kind => kind == "bot" || large.contains(&leaf),
        })
    }
}

#[test]
fn the_library_answers_as_the_program_does() {
    let script = "two = λf x. f (f x)\n:derive two\n:check K ≃ id\n:steps Δ id ↓ u ↦ u\n:prove id ↓ u ↦ u\n:auto\nfact 3\n(";
    let answers = lamden_repl::Session::default().run(script);
    let lines: String = answers.iter().map(|answer| answer.to_json() + "\n").collect();
    let from_program = crate::sandbox::Sandbox::new().run(&["--json", "-e", script], "").out;
    assert!(lines == from_program.replace("-e:8:2: ", ""), "{lines}");
    assert!(answers[5].used_auto && answers[2].witness.is_some() && !answers[7].ok);
}
