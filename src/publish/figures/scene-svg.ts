import {Box3, OrthographicCamera, type Plane, Vector3} from "three";
import type {Legend} from "../../components/charts/legend.js";
import type {PrintOption} from "../../components/charts/print.js";
import type {SceneStyle} from "../../components/panels/scene-panel.js";
import {bestDirection, fitCamera, type Project, projector} from "../../components/scene/camera.js";
import {type Frame, frameOf, type Point, type Size} from "../../components/scene/framing.js";
import {overlayMarkup} from "../../components/scene/overlay.js";
import {crop, type Polygon} from "../../components/scene/polygon.js";
import {type DrawnWalls, sightOf} from "../../components/scene/sight.js";
import {pointsAtSite} from "../../components/scene/site-marks.js";
import {VIEW_DIRECTIONS} from "../../components/scene/views.js";

export interface PictureStyle extends SceneStyle, Size, PrintOption {
  height: number;
}

/** A 3D view as a drawing, which needs no graphics card. */
export class SceneDrawing {
  readonly frame: Frame;
  readonly towardsEye: Vector3;
  readonly project: Project;

  constructor(
    points: readonly Point[],
    mesh: Float32Array,
    private readonly style: PictureStyle,
    isOnWall = false,
  ) {
    const mark = style.sites.find(({site}) => site === style.site);
    const framed = mark ? pointsAtSite(mark, points, true) : points;
    this.frame = frameOf(framed, mesh, {
      stretch: style.stretch,
      gapNormal: (mark ?? style.sites.at(0))?.normal,
      isCloseUp: mark !== undefined,
      isOnWall,
    });
    this.towardsEye = style.view
      ? new Vector3(...VIEW_DIRECTIONS[style.view]).normalize()
      : bestDirection(this.frame, framed, style);
    const camera = new OrthographicCamera();
    fitCamera(
      camera,
      this.frame,
      this.towardsEye,
      style,
      new Box3().setFromArray(mesh).getSize(new Vector3()).length(),
    );
    this.project = projector(camera, this.frame, style);
  }

  /** A point's place in the picture, as a path takes it. */
  xy(point: Point): string {
    const {x, y} = this.project(point);
    return `${x.toFixed(1)},${y.toFixed(1)}`;
  }

  /** What is left of a polygon between planes of the stretched space. */
  cropped(polygon: Polygon, planes: Plane[]): Polygon {
    const {stretch} = this.frame;
    const stretched = polygon.map((corner) => corner.clone().multiply(stretch));
    return planes.reduce(crop, stretched).map((corner) => corner.clone().divide(stretch));
  }

  outline(polygon: Polygon, planes: Plane[]): string {
    const kept = this.cropped(polygon, planes);
    return kept.length > 1 ? `M${kept.map((corner) => this.xy(corner)).join("L")}z` : "";
  }

  /** The cosine between a wall's normal, once stretched, and the way to the eye. */
  facing(normal: Vector3): number {
    return normal.clone().divide(this.frame.stretch).normalize().dot(this.towardsEye);
  }

  toSvg(layers: string[], legends: Legend[], walls: DrawnWalls): string {
    const {width, height, sites, isPrint} = this.style;
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" color="#1b1e23" font-family="Helvetica, Arial, 'DejaVu Sans', sans-serif">`,
      `<path d="M0,0h${width}v${height}H0z" fill="#fff"/>`,
      ...layers,
      overlayMarkup(this.frame, this.project, this.style, {legends, sites, isPrint}, sightOf(this, walls)),
      "</svg>",
    ].join("\n");
  }
}
