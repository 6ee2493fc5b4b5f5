//! Python's values, as those of a request and as JSON.

use std::ffi::OsString;

use mcfs_io::__private::Value;
use mcfs_io::Limit;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};
use serde_json::Value as Json;

/// The values of settings by their keys: switches, numbers, text, and lists of those.
pub(crate) fn settings(values: &Bound<'_, PyDict>) -> PyResult<Vec<(String, Value)>> {
    values.iter().map(|(key, value)| Ok((key.extract()?, setting(&value)?))).collect()
}

fn setting(value: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(if let Ok(items) = value.cast::<PyList>() {
        Value::List(items.iter().map(|item| setting(&item)).collect::<PyResult<_>>()?)
    } else if let Ok(switch) = value.cast::<PyBool>() {
        Value::Switch(switch.is_true())
    } else if value.is_instance_of::<PyString>() {
        value.extract::<OsString>()?.into()
    } else if let Ok(whole) = value.extract() {
        Value::Whole(whole)
    } else {
        value.extract().map_or_else(|_| Value::Text(value.to_string()), Value::Number)
    })
}

/// GeoJSON mappings by their names.
pub(crate) fn shapes(shapes: &Bound<'_, PyDict>) -> PyResult<Vec<(String, Json)>> {
    shapes.iter().map(|(name, shape)| Ok((name.extract()?, json(&shape, 0)?))).collect()
}

fn json(value: &Bound<'_, PyAny>, depth: u64) -> PyResult<Json> {
    if depth > Limit::Nesting.most() {
        return Err(PyValueError::new_err(format!("a geometry exceeds {}", Limit::Nesting)));
    }
    let inner = |item: &Bound<'_, PyAny>| json(item, depth + 1);
    Ok(if let Ok(number) = value.cast::<PyFloat>().map(|number| number.value()) {
        // JSON has no NaN. As text it is refused where a number is needed.
        if number.is_finite() { number.into() } else { number.to_string().into() }
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        value.try_iter()?.map(|item| inner(&item?)).collect::<PyResult<_>>()?
    } else if let Ok(members) = value.cast::<PyDict>() {
        // Converting a member runs Python code, which may change the dictionary.
        let members = members.copy()?;
        let members = members.iter().map(|(key, member)| Ok((key.to_string(), inner(&member)?)));
        Json::Object(members.collect::<PyResult<_>>()?)
    } else if let Ok(switch) = value.cast::<PyBool>() {
        switch.is_true().into()
    } else if value.is_instance_of::<PyInt>() {
        let whole = value.extract::<i64>().map(Json::from);
        let number = whole.or_else(|_| value.extract::<f64>().map(Json::from));
        number.unwrap_or_else(|_| value.to_string().into())
    } else if value.is_none() {
        Json::Null
    } else if let Ok(text) = value.cast::<PyString>() {
        text.to_string_lossy().into()
    } else if value.hasattr("tolist")? {
        inner(&value.call_method0("tolist")?)?
    } else {
        // Any other thing is a property, such as a date.
        value.str()?.to_string_lossy().into()
    })
}
