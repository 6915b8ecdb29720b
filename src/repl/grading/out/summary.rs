//! The lecturer's page: the spread of marks, the commonest wrong answers, and what to review.

use std::cmp::Reverse;

use indexmap::IndexMap;

use super::{document, out_of, text};
use crate::lesson::examining::Finding;
use crate::lesson::marking::Sheet;
use crate::lesson::{Lesson, Marks};
use crate::repl::grading::results::Results;
use crate::session::Session;

/// With more different totals than this, the spread is given in so many bands.
const BANDS: usize = 10;
const MOST_SHOWN: usize = 5;
const MOST_SPELLINGS: usize = 3;
/// For each exercise. After these, answers are the same only if they are written out alike.
const MOST_COMPARISONS: usize = 400;

/// `pages` has each student's page.
pub fn page(sheet: &Sheet, class: &[Results], pages: &[String], warnings: &[String]) -> String {
    let lesson = &sheet.lesson;
    let mut body = spread(class, out_of(lesson));
    if !warnings.is_empty() {
        let items: String = warnings.iter().map(|warning| format!("<li>{}\n", text(warning))).collect();
        body += &format!("<h2>The gradebook</h2>\n<ul>\n{items}</ul>\n");
    }
    for (number, (exercise, session)) in sheet.exercises().enumerate() {
        let findings: Vec<_> = class.iter().filter_map(|student| student.findings[number].as_ref()).collect();
        let right = findings.iter().filter(|finding| finding.mark.standing.is_right()).count();
        let mut wrong = findings.clone();
        wrong.retain(|finding| !finding.mark.standing.is_right() && finding.cause.is_none());
        body += &format!(
            "<h2>{} <small>{right} right, {} wrong, {} for review, {} absent</small></h2>\n{}",
            text(&exercise.id),
            wrong.len(),
            findings.len() - right - wrong.len(),
            class.len() - findings.len(),
            commonest(&wrong, session),
        );
    }
    let link =
        |(student, page): (&Results, &String)| format!("<a href=\"{page}\">{}</a>", text(&student.name));
    let links: Vec<_> = class.iter().zip(pages).map(link).collect();
    body += &review(lesson, class, &links);
    body += "<h2>Students</h2>\n<table>\n";
    for (student, link) in class.iter().zip(&links) {
        body += &format!("<tr><td>{link}<td>{}\n", student.total());
    }
    document(&format!("{}: the class", lesson.title), &(body + "</table>\n"))
}

fn spread(class: &[Results], most: Marks) -> String {
    let mut totals: Vec<f64> = class.iter().map(|student| student.total().number()).collect();
    totals.sort_by(f64::total_cmp);
    let count = totals.len();
    if count == 0 {
        return String::new();
    }
    let mean = Marks::of(totals.iter().sum::<f64>() / count as f64);
    let median = Marks::of(totals[(count - 1) / 2].midpoint(totals[count / 2]));
    let mut bars: Vec<_> =
        totals.chunk_by(|a, b| a == b).map(|same| (same[0].to_string(), same.len())).collect();
    if bars.len() > BANDS {
        let edge = |band: usize| Marks::of(most.number() * band as f64 / BANDS as f64);
        let band_of = |total: f64| (1..BANDS).filter(|band| edge(*band).number() <= total).count();
        let bar = |band: usize| {
            let under = if band + 1 < BANDS { "under " } else { "" };
            let size = totals.iter().filter(|total| band_of(**total) == band).count();
            (format!("{} to {under}{}", edge(band), edge(band + 1)), size)
        };
        bars = (0..BANDS).map(bar).collect();
    }
    let tallest = bars.iter().map(|(_, size)| *size).max().unwrap_or(1);
    let mut html = format!(
        "<p>{count} marked, out of {most}. The mean is {mean}, and the median {median}, before any review.</p>\n\
        <table>\n<tr><th>Total<th>Students<th>\n"
    );
    for (label, size) in bars.iter().rev() {
        html += &format!("<tr><td>{label}<td>{size}<td><meter max=\"{tallest}\" value=\"{size}\"></meter>\n");
    }
    html + "</table>\n"
}

fn commonest(wrong: &[&Finding], lesson: &Session) -> String {
    if wrong.is_empty() {
        return String::new();
    }
    let mut html = String::from("<table>\n<tr><th>Students<th>Wrong answer<th>Why, for the first\n");
    for group in by_meaning(wrong, lesson).iter().take(MOST_SHOWN) {
        let spellings = largest_first(group, |finding| &finding.given);
        let shown = spellings.iter().take(MOST_SPELLINGS);
        let shown: String =
            shown.map(|same| format!("<pre class=\"given\">{}</pre>", text(&same[0].given))).collect();
        let told = text(&group[0].mark.feedback);
        html += &format!("<tr><td>{}<td>{shown}<td><pre>{told}</pre>\n", group.len());
    }
    html + "</table>\n"
}

/// Groups of answers that mean the same, the largest first. A proof or a verdict has only its words.
fn by_meaning<'a>(wrong: &[&'a Finding], lesson: &Session) -> Vec<Vec<&'a Finding>> {
    let words = |finding: &Finding| finding.given.split_whitespace().collect::<String>();
    let alike = largest_first(wrong, |finding| finding.meaning.as_ref().ok_or_else(|| words(finding)));
    let (mut groups, mut comparisons): (Vec<Vec<&Finding>>, _) = (Vec::new(), 0);
    for answers in alike {
        let same = groups.iter().position(|group| {
            let (Some(ours), Some(theirs)) = (&answers[0].meaning, &group[0].meaning) else { return false };
            comparisons += 1;
            comparisons <= MOST_COMPARISONS && ours.is_same(theirs, lesson)
        });
        match same {
            Some(group) => groups[group].extend(answers),
            None => groups.push(answers),
        }
    }
    groups.sort_by_key(|group| Reverse(group.len()));
    groups
}

fn largest_first<'a, K: Eq + std::hash::Hash>(
    findings: &[&'a Finding],
    key: impl Fn(&'a Finding) -> K,
) -> Vec<Vec<&'a Finding>> {
    let mut groups: IndexMap<K, Vec<&Finding>> = IndexMap::new();
    for finding in findings {
        groups.entry(key(finding)).or_default().push(finding);
    }
    let mut groups: Vec<_> = groups.into_values().collect();
    groups.sort_by_key(|group| Reverse(group.len()));
    groups
}

fn review(lesson: &Lesson, class: &[Results], links: &[String]) -> String {
    let mut items = String::new();
    for (student, link) in class.iter().zip(links) {
        let causes = student.causes(lesson);
        if causes.is_empty() {
            continue;
        }
        items += &format!("<li>{link}<pre>{}</pre>\n", text(&causes.join("\n")));
        for (exercise, finding) in lesson.exercises().zip(&student.findings) {
            if let Some(finding) = finding.as_ref().filter(|own| own.cause.is_some() && !own.given.is_empty())
            {
                items +=
                    &format!("<pre class=\"given\">{}: {}</pre>\n", text(&exercise.id), text(&finding.given));
            }
        }
    }
    if items.is_empty() { items } else { format!("<h2>To review</h2>\n<ul>\n{items}</ul>\n") }
}
