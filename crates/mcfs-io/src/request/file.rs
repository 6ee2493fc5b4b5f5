//! Settings files, in TOML.

use std::io::Read;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::setting::{Kind, Setting};
use super::value::Value;
use super::whole::{Request, find, refusal};
use crate::error::Error;
use crate::kinds::quoted;
use crate::read;

impl Request {
    /// Reads a settings file: TOML, whose keys are the names of the flags.
    ///
    /// The paths in it are relative to its folder.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is no TOML, or has an unknown key or a bad value.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let folder = path.parent().unwrap_or(path);
        let mut request = Self::from_toml(&path.display().to_string(), &read::load(path)?, folder)?;
        // The working directory may have changed by the time that a file is written.
        request.source = Some(path.canonicalize().unwrap_or_else(|_| path.into()));
        Ok(request)
    }

    /// Reads a settings file from a stream or from bytes, and leaves its paths as they are.
    /// `name` appears in messages.
    ///
    /// ```
    /// use mcfs_io::Request;
    ///
    /// let error = Request::from_reader("mower.toml", &b"width = 0.3\nsped = 0.5"[..]).unwrap_err();
    /// assert_eq!(
    ///     error.to_string(),
    ///     r#"mower.toml, line 2: there is no setting "sped"; did you mean "speed"?"#
    /// );
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Request::open`].
    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self, Error> {
        Self::from_toml(name, &read::to_end(Path::new(name), reader)?, Path::new(""))
    }

    fn from_toml(name: &str, bytes: &[u8], folder: &Path) -> Result<Self, Error> {
        let (text, warnings) = read::decoded(name, bytes)?;
        let malformed = |offset: usize, cause: &str| {
            let (number, line) = line_at(&text, offset);
            let cause = format!("line {number}: {cause}, in {}", quoted(line));
            Error::Malformed { file: name.into(), cause }
        };
        let table = DeTable::parse(&text).map_err(|error| {
            let cause = format!("not valid TOML: {}", error.message());
            malformed(error.span().map_or(0, |span| span.start), &cause)
        })?;
        let mut entries: Vec<_> = table.get_ref().iter().collect();
        entries.sort_by_key(|(key, _)| key.span().start);

        let mut request = Self::default();
        request.warnings = warnings;
        for (key, value) in entries {
            let offset = key.span().start;
            let Some(value) = converted(value) else {
                return Err(malformed(offset, "settings stand one to a line, outside any table"));
            };
            let place = format!("{name}, line {}", line_at(&text, offset).0);
            let setting = find(key.get_ref(), Some(&place))?;
            if request.has(setting) {
                return Err(malformed(offset, &format!("{} is given twice", setting.key)));
            }
            let refuse = |expected| refusal(setting, &value, expected, Some(&place));
            setting.check_domain(&value).map_err(refuse)?;
            request.put(setting, placed(value, setting, folder), Some(&place))?;
        }
        Ok(request)
    }
}

/// The number and the text of the line that holds the byte at `offset`.
fn line_at(text: &str, offset: usize) -> (usize, &str) {
    let before = text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
    (before + 1, text.split('\n').nth(before).unwrap_or_default())
}

/// The value, unless it holds a table.
fn converted(value: &Spanned<DeValue<'_>>) -> Option<Value> {
    // What no number holds stays text, to be refused by name.
    let decimal = |text: &str| {
        let number = text.parse().ok().filter(|number: &f64| number.is_finite());
        number.map_or_else(|| Value::Text(text.into()), Value::Number)
    };
    Some(match value.get_ref() {
        DeValue::Boolean(switch) => Value::Switch(*switch),
        DeValue::Integer(whole) => u64::from_str_radix(whole.as_str(), whole.radix())
            .map_or_else(|_| decimal(&whole.to_string()), Value::Whole),
        DeValue::Float(number) => decimal(number.as_str()),
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Datetime(date) => Value::Text(date.to_string()),
        DeValue::Array(items) => Value::List(items.iter().map(converted).collect::<Option<_>>()?),
        DeValue::Table(_) => return None,
    })
}

/// The value with its paths taken from `folder`.
fn placed(value: Value, setting: &Setting, folder: &Path) -> Value {
    let is_word = setting.words.iter().any(|(word, _)| value.is_word(word));
    match value {
        _ if setting.kind != Kind::File || is_word => value,
        Value::List(items) => {
            Value::List(items.into_iter().map(|item| placed(item, setting, folder)).collect())
        }
        // A hyphen is standard input.
        Value::Text(name) if !matches!(name.as_str(), "" | "-") => {
            folder.join(name).into_os_string().into()
        }
        other => other,
    }
}
