//! A serde format that does not look at the bytes.

use serde_core::de::value::Error;
use serde_core::de::{Deserializer, Visitor};
use serde_core::forward_to_deserialize_any;

/// A binary format that is nothing but the bytes.
pub struct Raw<'a>(pub &'a [u8]);

impl<'de> Deserializer<'de> for Raw<'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_borrowed_bytes(self.0)
    }

    fn is_human_readable(&self) -> bool {
        false
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
