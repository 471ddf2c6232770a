//! Angles as GMT writes them, such as `10:30`, `45:15:30.5N` and `10W`.

use super::fields::content;

const SEPARATORS: [char; 3] = [' ', '\t', ','];

/// An angle in degrees, and the letter of its hemisphere if it has one.
fn angle(field: &str) -> Option<(f64, Option<char>)> {
    let letter = field.chars().next_back().filter(|last| "NSEW".contains(*last));
    let signed = &field[..field.len() - usize::from(letter.is_some())];
    let digits = signed.strip_prefix(['-', '+']).unwrap_or(signed);
    let mut size = 0.0;
    for (place, part) in digits.split(':').enumerate() {
        let limit: f64 = *[361.0, 60.0, 60.0].get(place)?;
        let value = part.parse::<f64>().ok().filter(|value| (0.0..limit).contains(value))?;
        size += value / 60_f64.powi(place as i32);
    }
    let is_negative = signed.starts_with('-') != matches!(letter, Some('S' | 'W'));
    Some((if is_negative { -size } else { size }, letter))
}

/// The `text` in decimal degrees, if every row is two angles and not all are decimal already.
pub(super) fn in_decimals(text: &str) -> Option<String> {
    let is_angle = |cell: &str| cell.contains(':') || cell.ends_with(['N', 'S', 'E', 'W']);
    let rows = text.lines().filter(|line| line.contains([':', 'N', 'S', 'E', 'W'])).map(content);
    rows.filter(|row| !row.starts_with('>')).find(|row| row.split(SEPARATORS).any(is_angle))?;
    let mut decimal = String::new();
    for line in text.lines() {
        let row = content(line);
        if row.is_empty() || row.starts_with('>') {
            decimal += line;
        } else {
            let cells: Vec<&str> = row.split(SEPARATORS).filter(|cell| !cell.is_empty()).collect();
            let [first, second] = cells[..] else { return None };
            let (first, second) = (angle(first)?, angle(second)?);
            let is_latitude_first = matches!(first.1, Some('N' | 'S'));
            let (x, y) = if is_latitude_first { (second.0, first.0) } else { (first.0, second.0) };
            decimal += &format!("{x:?} {y:?}");
        }
        decimal.push('\n');
    }
    Some(decimal)
}
