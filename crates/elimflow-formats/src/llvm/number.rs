//! The spellings of numbers: where one ends, what it is worth, and how LLVM would print it.

/// The length of the number at the start of `word`, which is 0 if there is none.
pub(super) fn length(word: &str) -> usize {
    let bytes = word.as_bytes();
    let run = |start: usize, is_digit: fn(&u8) -> bool| {
        start + bytes[start..].iter().take_while(|byte| is_digit(byte)).count()
    };
    let decimal = |start| run(start, u8::is_ascii_digit);
    let mut end = match bytes {
        [b'0', b'x', b'K' | b'L' | b'M' | b'H' | b'R', ..]
        | [b'u' | b's' | b'f', b'0', b'x', ..] => return run(3, u8::is_ascii_hexdigit),
        [b'0', b'x', digit, ..] if digit.is_ascii_hexdigit() => {
            return run(2, u8::is_ascii_hexdigit);
        }
        // A signed hexadecimal float has letters of its own, so it takes the whole word.
        [b'-' | b'+', b'0', b'x', ..] => return bytes.len(),
        [b'0'..=b'9', ..] | [b'-' | b'+', b'0'..=b'9', ..] => decimal(1),
        _ => return 0,
    };
    if bytes.get(end) == Some(&b'.') {
        end = decimal(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'-' | b'+', b'0'..=b'9', ..] => {
            decimal(end + 2)
        }
        _ => end,
    }
}

/// The bits of an integer constant of type `ty`, read as an unsigned number.
pub(super) fn unsigned(ty: &str, literal: &str) -> Option<u128> {
    let spare = u128::BITS.checked_sub(width(ty)?)?;
    Some(integer(literal, u128::BITS)?.cast_unsigned() << spare >> spare)
}

/// `literal` as LLVM prints a constant of type `ty`, or `None` if it is no number of that type.
pub(super) fn printed(ty: &str, literal: &str) -> Option<String> {
    if let Some(width) = width(ty) {
        let spare = i128::BITS.saturating_sub(width);
        let value = integer(literal, width)? << spare >> spare;
        return Some(if width == 1 { (value != 0).to_string() } else { value.to_string() });
    }
    match (ty, literal.as_bytes()) {
        (_, [b'0', b'x', b'K' | b'L' | b'M' | b'H' | b'R', ..]) => {
            Some(format!("0x{}", literal[2..].to_ascii_uppercase()))
        }
        ("float" | "double", _) => float(literal).map(printed_float),
        ("half", _) => Some(format!("0xH{:04X}", half_bits(float(literal)?)?)),
        ("bfloat", _) => Some(format!("0xR{:04X}", (float(literal)? as f32).to_bits() >> 16)),
        (_, b"zeroinitializer") if ty == "ptr" || ty.ends_with('*') => Some("null".into()),
        _ => None,
    }
}

fn width(ty: &str) -> Option<u32> {
    ty.strip_prefix('i')?.parse().ok().filter(|&width| width > 0)
}

/// The low 128 bits of an integer. `None` if a type of this width would need more of them.
fn integer(literal: &str, width: u32) -> Option<i128> {
    let hexadecimal = || u128::from_str_radix(&literal[3..], 16).ok();
    let wrapped =
        |bits: u128| Some(bits.cast_signed()).filter(|&it| it >= 0 || width <= i128::BITS);
    match literal.as_bytes() {
        b"false" | b"zeroinitializer" => Some(0),
        b"true" => Some(1),
        [b'u', b'0', b'x', ..] => wrapped(hexadecimal()?),
        // The highest bit that is set counts as the sign, so `s0x1` is -1 and `s0x7F` is too.
        [b's', b'0', b'x', ..] => {
            let value = hexadecimal()?.cast_signed();
            let spare = value.leading_zeros() % i128::BITS;
            Some(value << spare >> spare)
        }
        [b'-', ..] => literal.parse().ok(),
        _ => wrapped(literal.parse().ok()?),
    }
}

/// A hexadecimal literal holds the bits of a `double`, whatever its type.
fn float(literal: &str) -> Option<f64> {
    match literal.strip_prefix("0x") {
        Some(bits) => u64::from_str_radix(bits, 16).ok().map(f64::from_bits),
        None if literal == "zeroinitializer" => Some(0.0),
        None => literal.parse().ok(),
    }
}

/// LLVM prints six significant digits if they lose nothing, and else the bits.
fn printed_float(value: f64) -> String {
    let short = format!("{value:.5e}");
    let is_exact = short.parse() == Ok(value);
    let parts = short.split_once('e').filter(|_| is_exact);
    match parts.and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?))) {
        Some((digits, exponent)) => format!("{digits}0e{exponent:+03}"),
        None => format!("0x{:X}", value.to_bits()),
    }
}

/// The bits of a finite `half` that equals `value`.
fn half_bits(value: f64) -> Option<u16> {
    // A half is `significand · 2^(exponent − 24)`. Adding the significand's leading one to the
    // exponent field gives the biased exponent, for normal and subnormal numbers alike.
    let sign = u16::from(value.is_sign_negative()) << 15;
    (0..30_u16).find_map(|exponent| {
        let significand = value.abs() * 2_f64.powi(24 - i32::from(exponent));
        let fits = significand < 2048.0 && significand.fract() == 0.0;
        fits.then(|| sign | ((exponent << 10) + significand as u16))
    })
}
