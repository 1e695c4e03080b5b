"""Writes solids and assemblies as STEP AP214. Closed faces get no seam."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from shapes import Arc, Edge, Extruded, Face, Line, Plane, Revolved, Shell, Vector, X, Y, Z, length, number, unit


def listed(items: Iterable[str]) -> str:
    return f"({','.join(items)})"


def flag(value: bool) -> str:
    return ".T." if value else ".F."


@dataclass
class Product:
    definition: str
    shape: str


class Writer:
    def __init__(self) -> None:
        self.entities: dict[str, str] = {}
        self.application = self.add("APPLICATION_CONTEXT('automotive design')")
        protocol = "'international standard','automotive_design',2000"
        self.add(f"APPLICATION_PROTOCOL_DEFINITION({protocol},{self.application})")
        self.origin = self.frame(0 * Z, Z, X)

    def add(self, text: str) -> str:
        """Returns the reference to the entity. Equal ones are written once, which joins faces at their edges."""
        return self.entities.setdefault(text, f"#{len(self.entities) + 1}")

    def point(self, place: Vector) -> str:
        return self.add(f"CARTESIAN_POINT('',{listed(map(number, place))})")

    def direction(self, way: Vector) -> str:
        return self.add(f"DIRECTION('',{listed(map(number, unit(way)))})")

    def frame(self, origin: Vector, axis: Vector, reference: Vector) -> str:
        z, x = self.direction(axis), self.direction(reference)
        return self.add(f"AXIS2_PLACEMENT_3D('',{self.point(origin)},{z},{x})")

    def vertex(self, place: Vector) -> str:
        return self.add(f"VERTEX_POINT('',{self.point(place)})")

    def round(self, kind: str, arc: Arc) -> str:
        reach = arc.start - arc.centre
        return self.add(f"{kind}('',{self.frame(arc.centre, arc.axis, reach)},{number(length(reach))})")

    def edge(self, edge: Edge, forwards: bool) -> str:
        if isinstance(edge, Line):
            step = self.add(f"VECTOR('',{self.direction(edge.end - edge.start)},1.)")
            curve = self.add(f"LINE('',{self.point(edge.start)},{step})")
        else:
            curve = self.round("CIRCLE", edge)
        shared = self.add(f"EDGE_CURVE('',{self.vertex(edge.start)},{self.vertex(edge.end)},{curve},.T.)")
        return self.add(f"ORIENTED_EDGE('',*,*,{shared},{flag(forwards)})")

    def revolved(self, edge: Edge) -> tuple[str, bool]:
        if isinstance(edge, Arc):
            major, minor = number(edge.centre[0]), number(length(edge.start - edge.centre))
            frame = self.frame(edge.centre[2] * Z, Z, X)
            torus, sphere = f"TOROIDAL_SURFACE('',{frame},{major},{minor})", f"SPHERICAL_SURFACE('',{frame},{minor})"
            return self.add(torus if edge.centre[0] else sphere), edge.axis[1] < 0
        spread, _, rise = edge.end - edge.start
        start = f"'',{self.frame(edge.start[2] * Z, -Z if spread * rise < 0 else Z, X)},{number(edge.start[0])}"
        cone = f"CONICAL_SURFACE({start},{number(np.arctan(abs(spread / rise)))})"
        return self.add(cone if spread else f"CYLINDRICAL_SURFACE({start})"), rise > 0

    def surface(self, face: Face) -> tuple[str, bool]:
        """The reference, and whether the normal points outward."""
        surface = face.surface
        if isinstance(surface, Plane):
            reference = Y if abs(surface.normal[0]) > 0.5 else X
            return self.add(f"PLANE('',{self.frame(surface.point, surface.normal, reference)})"), True
        if isinstance(surface, Extruded):
            return self.round("CYLINDRICAL_SURFACE", surface.arc), bool(surface.arc.axis @ surface.step > 0)
        assert isinstance(surface, Revolved)
        return self.revolved(surface.edge)

    def face(self, face: Face) -> str:
        loops = [self.add(f"EDGE_LOOP('',{listed(self.edge(*use) for use in loop)})") for loop in face.loops]
        if not loops and isinstance(face.surface, Revolved):
            loops = [self.add(f"VERTEX_LOOP('',{self.vertex(face.surface.edge.start)})")]
        bounds = listed(self.add(f"FACE_BOUND('',{loop},.T.)") for loop in loops)
        surface, outward = self.surface(face)
        return self.add(f"ADVANCED_FACE('',{bounds},{surface},{flag(outward)})")

    def context(self, inches: bool) -> str:
        unit_of_length = self.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")
        if inches:
            size = self.add(f"LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),{unit_of_length})")
            dimension = self.add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)")
            unit_of_length = self.add(f"(CONVERSION_BASED_UNIT('INCH',{size})LENGTH_UNIT()NAMED_UNIT({dimension}))")
        units = [unit_of_length, self.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"),
                 self.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")]
        return self.add(f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT({listed(units)})"
                        "REPRESENTATION_CONTEXT('',''))")

    def product(self, name: str, shape: str) -> Product:
        field = self.add(f"PRODUCT_CONTEXT('',{self.application},'mechanical')")
        stage = self.add(f"PRODUCT_DEFINITION_CONTEXT('part definition',{self.application},'design')")
        product = self.add(f"PRODUCT('{name}','{name}','',({field}))")
        formation = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        definition = self.add(f"PRODUCT_DEFINITION('design','',{formation},{stage})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION({self.shape_of(definition)},{shape})")
        return Product(definition, shape)

    def shape_of(self, owner: str) -> str:
        return self.add(f"PRODUCT_DEFINITION_SHAPE('','',{owner})")

    def part(self, name: str, *shells: Shell, inches: bool = False) -> Product:
        """Each shell after the first bounds a void."""
        outer, *inner = [self.add(f"CLOSED_SHELL('',{listed(map(self.face, shell))})") for shell in shells]
        voids = listed(self.add(f"ORIENTED_CLOSED_SHELL('',*,{shell},.F.)") for shell in inner)
        solid = self.add(f"BREP_WITH_VOIDS('',{outer},{voids})" if inner else f"MANIFOLD_SOLID_BREP('',{outer})")
        items = listed([self.origin, solid])
        return self.product(name, self.add(f"ADVANCED_BREP_SHAPE_REPRESENTATION('',{items},{self.context(inches)})"))

    def assembly(self, name: str, members: list[tuple[Product, Vector, Vector]]) -> None:
        """Each member comes with the place of its origin and the direction of its z axis."""
        frames = [self.frame(origin, axis, X) for _, origin, axis in members]
        items = listed(dict.fromkeys([self.origin, *frames]))
        whole = self.product(name, self.add(f"SHAPE_REPRESENTATION('',{items},{self.context(False)})"))
        for i, ((member, _, _), frame) in enumerate(zip(members, frames), start=1):
            use = self.add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{i}','','',{whole.definition},{member.definition},$)")
            move = self.add(f"ITEM_DEFINED_TRANSFORMATION('','',{self.origin},{frame})")
            relation = self.add(f"(REPRESENTATION_RELATIONSHIP('','',{member.shape},{whole.shape})"
                                f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move})"
                                "SHAPE_REPRESENTATION_RELATIONSHIP())")
            self.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relation},{self.shape_of(use)})")

    def text(self, name: str, description: str) -> str:
        return "\n".join([
            "ISO-10303-21;", "HEADER;", f"FILE_DESCRIPTION(('{description}'),'2;1');",
            f"FILE_NAME('{name}.stp','2026-01-01T00:00:00',(''),(''),'','cad2bem samples','');",
            "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));", "ENDSEC;", "DATA;",
            *(f"{reference}={entity};" for entity, reference in self.entities.items()),
            "ENDSEC;", "END-ISO-10303-21;", ""])


def step_text(name: str, description: str, *shells: Shell, inches: bool = False) -> str:
    writer = Writer()
    writer.part(name, *shells, inches=inches)
    return writer.text(name, description)
