"""Find the pipe of the catalogue that a size label means."""

from ..base.errors import InputError
from ..base.units import MM_PER_M
from ..catalogue.materials import Material, PipeSize, find_size, sizes_open_to
from ..catalogue.project_catalogue import Catalogue
from .size_labels import SizeLabel, SizeNotation

_METALS = ("copper", "galvanised", "stainless", "cast-iron", "lead", "zinc")
_USUAL_IN_INCHES = "copper-l"  # for a size in inches whose label names no material
_SMALL_METAL_MM = 20  # below this, the DN of a metal pipe may be its outer diameter
_SAME_DIAMETER_M = 4e-4
_BORE_DECIMALS = 6  # of a metre, so that noise does not choose between two bores that are as near


def pipe_size(label: SizeLabel, usual_material: str, catalogue: Catalogue) -> PipeSize | None:
    """Return the size that a label means, or None if its material has no such size.

    `usual_material` is that of the pipe, and holds unless the label names another. Of several walls the thickest is
    taken, as it leaves the least bore.
    """
    named = catalogue.series(label.material, usual_material) if label.material else catalogue.materials[usual_material]
    family = [named, *(material for material in catalogue.materials.values() if material.family == named.family)]
    if label.notation == SizeNotation.INCHES:
        if not label.material:
            family.append(catalogue.materials[_USUAL_IN_INCHES])
        sizes = (size for material in family for size in _all_sizes(material))
        return next((size for size in sizes if size.inches == label.number), None)

    material = next((material for material in family if not material.is_in_inches), named)
    if label.notation == SizeNotation.BORE or not _all_sizes(material):
        bore_m = label.number / MM_PER_M - 2 * (label.wall_mm or 0) / MM_PER_M
        return sizes_open_to(None, bore_m, material)[0]
    if label.wall_mm:
        return _with_wall(label.number, label.wall_mm, material)
    return _by_diameter(label, material)


def _all_sizes(material: Material) -> tuple[PipeSize, ...]:
    return (*material.sizes, *material.others)


def _with_wall(outer_mm: float, wall_mm: float, material: Material) -> PipeSize:
    try:
        return find_size(f"{outer_mm - 2 * wall_mm:g}/{outer_mm:g}", material)
    except InputError:
        return find_size(f"{outer_mm:g}x{wall_mm:g}", material)


def _by_diameter(label: SizeLabel, material: Material) -> PipeSize | None:
    """Return the size of a label that gives one diameter: an outer one, or a DN."""
    diameter_m = label.number / MM_PER_M
    if by_name := [size for size in _all_sizes(material) if size.name == f"DN{label.number:g}"]:
        return min(by_name, key=lambda size: size.bore_m)

    # Plastic pipe goes by its outer diameter, and so does small copper in several countries.
    may_go_by_outer = material.family not in _METALS or label.number < _SMALL_METAL_MM
    is_outer = may_go_by_outer and any(size.outer_m == diameter_m for size in material.sizes)
    if label.notation == SizeNotation.DN and not is_outer:
        nearest = min(material.sizes, key=lambda size: round(abs(size.bore_m - diameter_m), _BORE_DECIMALS))
        return nearest if abs(nearest.bore_m - diameter_m) <= diameter_m / 4 else None

    for sizes in (material.sizes, material.others):
        if same := [size for size in sizes if abs((size.outer_m or 0) - diameter_m) < _SAME_DIAMETER_M]:
            return min(same, key=lambda size: size.bore_m)
    return None
