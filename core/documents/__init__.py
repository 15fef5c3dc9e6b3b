"""Labels, sheets and the bill of materials. All are made from a `SizedNetwork`, and know no discipline."""
