"""What the readers of lines, texts and inserts share while a drawing is scanned."""

from ezdxf.document import Drawing

from ....core.config.project import ProjectFile
from ....core.model.drawn_geometry import DrawnLine, Symbol
from ...entities.limits import check_appliances
from ...meanings.blocks import BlockDefinitions
from ...meanings.line_styles import LineStyle, StyleReader
from ...meanings.stray_counts import StrayCounts
from ...meanings.vocabulary import Vocabulary
from .scan import Scan
from .scan_area import ScanArea
from .scan_warnings import ScanWarnings


class ScanState:
    """The scan that is being filled, with the warnings that are being gathered for it."""

    def __init__(self, dxf: Drawing, project: ProjectFile, area: ScanArea) -> None:
        vocabulary = Vocabulary(project)
        self.area = area
        self.styles = StyleReader(dxf, vocabulary, project.line_rules, area.metres_per_unit)
        overruled = () if project.settings.pressure is None else ("pressure",)
        blocks = BlockDefinitions(dxf, vocabulary, self.styles, overruled)
        self.scan = Scan(area, vocabulary, blocks)
        self.warnings = ScanWarnings(blocks, self.styles)
        self.stray_counts = StrayCounts()
        self._appliance_count = 0

    def add_symbol(self, symbol: Symbol) -> None:
        """Keep a symbol if it lies in the area that is read. A drawing with too many appliances is refused."""
        if self.area.holds([symbol.position]):
            self._appliance_count += sum(appliance.stated.outlets or 1 for appliance in symbol.appliances)
            check_appliances(self._appliance_count, symbol.name)
            self.scan.geometry.symbols.append(symbol)

    def add_pipe(self, line: DrawnLine, style: LineStyle) -> None:
        """Keep a pipe that has an end in the area that is read. Any other becomes a line of the backdrop."""
        ends = (line.points[0], line.points[-1])
        if not self.area.holds(ends):
            if style.layer and self.area.is_in_region(ends):
                self.warnings.count("outside-storeys", style.layer)
            self.scan.backdrop.lines.append(line.points)
            return
        self.scan.geometry.lines.append(line)
        if style.is_hidden:
            self.warnings.count("layer-hidden", style.layer)
