"""The documents that are about water under pressure. They alone read the water `Result`."""
