"""Labels, sheets and the bill of materials."""
