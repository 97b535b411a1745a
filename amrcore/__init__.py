"""The library that all else stands on: values, formats, English, alignment and scores. No Django."""
