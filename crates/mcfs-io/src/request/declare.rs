//! The macros by which a setting is declared in one place.

/// Declares a group of settings: a struct with a field for each, and their descriptions.
///
/// A field's name gives the key, its type reads the value, and its comment is the help. The calls
/// after `=>` refine its [`Setting`](super::Setting).
macro_rules! settings {
    (
        $(#[$attribute:meta])*
        $group:ident => struct $name:ident {
            $(
                $(#[doc = $help:literal])+
                $field:ident: $type:ty $(=> $($call:ident($argument:expr)).+)?,
            )+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, Default)]
        pub(super) struct $name {
            $(pub(super) $field: $type,)+
        }

        impl $name {
            pub(super) fn settings() -> Vec<super::setting::Setting> {
                use super::setting::{Group, Setting};
                vec![$(
                    Setting::new::<$type>(stringify!($field), concat!($($help),+), Group::$group)
                        $($(.$call($argument))+)?
                ),+]
            }

            pub(super) fn set(
                &mut self,
                key: &str,
                value: &super::value::Value,
            ) -> Result<(), super::setting::Expected> {
                let field = key.replace('-', "_");
                $(if field == stringify!($field) {
                    self.$field = super::setting::read(value)?;
                })+
                Ok(())
            }
        }
    };
}

/// Declares a choice between words, in any letter case. A variant's comment is its help.
macro_rules! choices {
    (
        enum $name:ident $(= $default:ident)? {
            $(#[doc = $help:literal] $variant:ident = $word:literal,)+
        }
    ) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
        pub(super) enum $name {
            $(#[serde(rename = $word)] $variant,)+
        }

        $(impl Default for $name {
            fn default() -> Self {
                Self::$default
            }
        })?

        impl super::setting::FromValue for $name {
            const KIND: super::setting::Kind = super::setting::Kind::Choice;
            const WORDS: &'static [(&'static str, &'static str)] =
                &[$(($word, $help.trim_ascii())),+];

            fn from_value(value: &super::value::Value) -> Result<Self, super::setting::Expected> {
                $(if value.is_word($word) {
                    return Ok(Self::$variant);
                })+
                Err(format!("one of {}", [$($word),+].join(", ")))
            }
        }
    };
}

pub(super) use {choices, settings};
