//! Seeded TOML files of at least a given size, in the shapes that people keep in TOML.

use fastrand::Rng;

/// Like a `Cargo.lock`: one array of tables, nearly all strings.
pub fn lock_file(bytes: usize) -> String {
    sections(bytes, |rng, _| {
        let name = name(rng);
        let version = version(rng);
        let checksum: String = (0..64).map(|_| rng.digit(16)).collect();
        let needs: String = (0..rng.usize(..8)).map(|_| format!(" \"{}\",\n", word(rng))).collect();
        format!(
            r#"[[package]]
name = "{name}"
version = "{version}"
source = "registry+https://example.org/index"
checksum = "{checksum}"
dependencies = [
{needs}]
"#
        )
    })
}

/// Settings as people write them: comments, dotted keys, inline tables, and values of every type.
pub fn settings(bytes: usize) -> String {
    sections(bytes, |rng, index| {
        let name = name(rng);
        let comment = sentence(rng);
        let about = sentence(rng);
        let version = version(rng);
        let feature = word(rng);
        let enabled = rng.bool();
        let port = rng.u16(1024..);
        let timeout = rng.f64() * 60.0;
        let day = rng.u8(1..=28);
        format!(
            r#"# {comment}
[services.{name}-{index}]
enabled = {enabled}
port = {port}  # {feature}
path = '/srv/{name}'
greeting = "Welcome to \"{name}\"\n"
updated = 2024-03-{day:02}T08:30:00Z
limits.timeout = {timeout:.2}
limits.bytes = 1_048_576
runtime = {{ version = "{version}", features = ["{feature}", "std"] }}
about = """
{about}
{comment}"""
"#
        )
    })
}

/// Measurements: arrays of numbers.
pub fn numbers(bytes: usize) -> String {
    sections(bytes, |rng, index| {
        let counts: Vec<String> = (0..16).map(|_| rng.u32(..100_000).to_string()).collect();
        let counts = counts.join(", ");
        let mut degrees = || rng.f64() * 180.0 - 90.0;
        let points: String =
            (0..8).map(|_| format!("    [{:.5}, {:.5}],\n", degrees(), degrees())).collect();
        format!("[[track]]\nid = {index}\ncounts = [{counts}]\npoints = [\n{points}]\n")
    })
}

fn sections(bytes: usize, section: impl Fn(&mut Rng, usize) -> String) -> String {
    let mut rng = Rng::with_seed(0);
    let mut text = String::new();
    let mut index = 0;
    while text.len() < bytes {
        text += &section(&mut rng, index);
        text.push('\n');
        index += 1;
    }
    text
}

fn sentence(rng: &mut Rng) -> String {
    (0..rng.usize(4..12)).map(|_| word(rng)).collect::<Vec<_>>().join(" ")
}

fn name(rng: &mut Rng) -> String {
    format!("{}-{}", word(rng), word(rng))
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(3..9)).map(|_| rng.lowercase()).collect()
}

fn version(rng: &mut Rng) -> String {
    format!("{}.{}.{}", rng.u8(..3), rng.u8(..30), rng.u8(..20))
}
