//! Suggestions and lists for messages.

/// Searches are cut off here, so that many errors in a large model stay quick.
const MOST_CANDIDATES: usize = 2_000;

fn distance(a: &str, b: &str) -> usize {
    strsim::osa_distance(&a.to_lowercase(), &b.to_lowercase())
}

/// The candidate that `name` is most likely a slip for.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let reach = (name.chars().count() / 3).clamp(1, 4);
    candidates
        .into_iter()
        .filter(|candidate| {
            candidate.len().abs_diff(name.len()) <= 2 * reach && candidate.len() <= 128
        })
        .take(MOST_CANDIDATES)
        .map(|candidate| (distance(name, candidate), candidate))
        .filter(|&(distance, candidate)| distance <= reach && distance < candidate.chars().count())
        .min()
        .map(|(_, candidate)| candidate)
}

/// The allowed key that `key` nearly is: in another letter case, one edit or swap from a key of
/// four letters or more, or two from one of six or more.
pub fn near_miss<'a>(key: &str, allowed: &[&'a str]) -> Option<&'a str> {
    let reach = |allowed: &str| match allowed.len() {
        0..=3 => 0,
        4..=5 => 1,
        _ => 2,
    };
    let length = key.chars().count();
    let close = allowed.iter().filter(|allowed| allowed.len().abs_diff(length) <= reach(allowed));
    close
        .map(|&allowed| (distance(key, allowed), allowed))
        .filter(|&(distance, allowed)| distance <= reach(allowed))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, allowed)| allowed)
}

/// Names in backticks, as a sentence lists them; a long list is cut short.
pub fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 40;
    let quote = |name: T| format!("`{}`", name.as_ref());
    let mut names: Vec<String> = names.into_iter().take(MOST + 1).map(quote).collect();
    let last = match names.pop() {
        None => return "none".to_owned(),
        Some(last) if names.is_empty() => return last,
        Some(_) if names.len() == MOST => "more".to_owned(),
        Some(last) => last,
    };
    format!("{} and {last}", names.join(", "))
}

/// A number with at most four significant digits.
pub fn short(value: f64) -> String {
    format!("{:?}", format!("{value:.3e}").parse().unwrap_or(value))
        .trim_end_matches(".0")
        .to_owned()
}
