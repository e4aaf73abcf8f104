"""Write the JSON Schema of the YAML model from its keys: `python tools/generate_yaml_schema.py`."""

from pathlib import Path

from asilkit.importers.yaml.schema import schema_text

SCHEMA = Path(__file__).parent.parent / "importers/yaml/model.schema.json"

if __name__ == "__main__":
    SCHEMA.write_text(schema_text(), encoding="utf-8", newline="\n")
