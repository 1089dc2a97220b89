import type {SiteMark} from "../../query/site-focus.js";
import {DEFAULT_DISPLAY} from "../../settings/display.js";
import type {Point} from "../scene/framing.js";
import {type Pose, poseAsText, readPose} from "../scene/pose.js";
import {pointsAtSite} from "../scene/site-marks.js";
import {type Layer, Viewport} from "../scene/viewport.js";
import {VIEW_DIRECTIONS, type ViewName} from "../scene/views.js";
import {hasWebGl} from "../scene/webgl-context.js";
import type {Choices} from "../widgets/choices.js";
import {button} from "../widgets/controls.js";
import {downloadButtons, toPng} from "../widgets/download.js";
import {type Field, menu, numberField} from "../widgets/fields.js";
import {html} from "../widgets/html.js";
import {viewportBox} from "./viewport-box.js";

const STRETCHES = [1, 2, 5, 10, 20, 50, 100, 200];
const AXES = ["x", "y", "z"];

export interface SceneOptions {
  height?: number;
  meshOpacity?: number;
  view?: ViewName;
  /** Stretches the thinnest axis. Chosen from the shape when absent. */
  stretch?: number;
  /** Only this site, close up. */
  site?: number;
}

export type SceneStyle = SceneOptions & {sites: SiteMark[]};

type Points = readonly Point[];

/** Chooses what to frame among the points that are drawn. None frames the mesh. */
interface Framing {
  /** As the address has it. */
  name: string;
  label: string;
  mark?: SiteMark;
  isCloseUp?: boolean;
  pick(points: Points): Points;
}

function framingsOf(sites: SiteMark[]): Framing[] {
  const ofSite = (mark: SiteMark, isClose: boolean): Framing => ({
    name: `site-${mark.site}${isClose ? "-close" : ""}`,
    label: `site ${mark.site}${isClose ? ", close up" : ""}`,
    mark,
    isCloseUp: isClose || !mark.axis,
    pick: (points) => pointsAtSite(mark, points, isClose),
  });
  return [
    {name: "drawn", label: "what is drawn", pick: (points) => points},
    {name: "mesh", label: "the whole mesh", pick: () => []},
    ...sites.flatMap((mark) => [ofSite(mark, false), ...(mark.axis ? [ofSite(mark, true)] : [])]),
  ];
}

/** A stage with the controls that every 3D view has. Without WebGL it says so, and `viewport` stays undefined. */
export class ScenePanel {
  readonly host: HTMLElement;
  readonly viewControls: HTMLElement[];
  readonly download: HTMLElement;
  protected viewport: Viewport | undefined;
  private isOpen = false;
  private points: Points = [];
  /** The entry `view` that the camera shows. */
  private viewed: string | undefined;
  private readonly framings: Framing[];
  private readonly opacity: Field<number>;
  private readonly framing: Field<string>;
  private readonly stretch: Field<string>;
  private readonly clipAxis: Field<string>;
  private readonly clipShare: Field<number>;

  constructor(
    name: string,
    private readonly choices: Choices,
    private readonly options: SceneStyle,
  ) {
    this.host = viewportBox(options.height);
    this.download = downloadButtons(() => name, {PNG: () => this.picture()});
    const share = {limits: [0, 1], slider: {step: 0.01}} as const;
    this.opacity = numberField(choices, "opacity", {
      label: "Mesh opacity",
      usual: options.meshOpacity ?? DEFAULT_DISPLAY.meshOpacity,
      ...share,
    });
    const stretches = [...new Set([...STRETCHES, options.stretch ?? 1].map(String))];
    this.stretch = menu(choices, "stretch", {
      label: "Stretch gap",
      usual: String(options.stretch ?? "auto"),
      offered: ["auto", ...stretches.map((by) => [by, `×${by}`] as const)],
    });
    const framings = (this.framings = framingsOf(options.sites));
    this.framing = menu(choices, "frame", {
      label: "Frame",
      usual: (framings.find(({mark, isCloseUp}) => isCloseUp && mark?.site === Number(options.site)) ?? framings[0])
        .name,
      offered: framings.map((framing) => [framing.name, framing.label] as const),
      also: () => ({view: choices.get("view")?.split(",").slice(0, 3).join()}), // The new frame is shown whole.
    });
    this.clipAxis = menu<string>(choices, "clip", {
      label: "Clip",
      usual: "off",
      offered: ["off", ...AXES],
      also: (axis) => (axis === "off" ? {"clip-at": ""} : {}),
    });
    this.clipShare = numberField(choices, "clip-at", {
      label: "Cut at",
      usual: 0.5,
      limits: [0, 1],
      slider: {step: 0.005, label: "Place of the clipping plane"},
    });
    const views = (Object.keys(VIEW_DIRECTIONS) as ViewName[]).map((view) =>
      button(
        view === "iso" ? "Iso" : view.toUpperCase(),
        () => choices.set({view}),
        view === "iso" ? "Frame the selection" : `Look along ${view}`,
      ),
    );
    this.viewControls = [
      html`<span class="mp-group" role="group" aria-label="Standard views">${views}</span>`,
      this.framing,
      this.stretch,
      html`<span class="mp-group">${this.clipAxis}${this.clipShare}</span>`,
      this.opacity,
    ];
    choices.onChange(
      () => this.opacity.value,
      () => this.applyOpacity(),
    );
    choices.onChange(
      () => [this.stretch.value, this.framing.value],
      () => this.frame(this.points),
    );
    choices.onChange(
      () => [this.clipAxis.value, this.clipShare.value],
      () => this.applyClip(),
    );
    choices.bind(() => {
      this.clipShare.hidden = this.clipAxis.value === "off";
      if (this.viewed !== (this.viewed = choices.get("view"))) {
        this.viewport?.look(this.pose);
        this.frame(this.points);
      }
      return this.viewed && !this.pose ? "The address has a direction of view that cannot be read. Press Iso." : "";
    });
  }

  private get pose(): Pose | undefined {
    const text = this.viewed ?? this.options.view ?? "";
    return Object.hasOwn(VIEW_DIRECTIONS, text) ? {direction: [...VIEW_DIRECTIONS[text as ViewName]]} : readPose(text);
  }

  /** Makes the stage, the first time. */
  protected open(mesh: Float32Array, layer: Layer): Viewport | undefined {
    if (this.isOpen) return this.viewport;
    this.isOpen = true;
    this.viewport = hasWebGl() ? new Viewport(this.host, mesh, layer) : undefined;
    this.download.hidden = !this.viewport;
    if (!this.viewport)
      this.host.replaceChildren(
        html`<p>The 3D view needs WebGL, which this browser does not offer. The charts work without it.</p>`,
      );
    else {
      this.viewport.sites = this.options.sites;
      this.viewport.onMove = (pose) => this.choices.edit("view", {view: (this.viewed = poseAsText(pose))});
    }
    this.viewport?.look(this.pose);
    this.applyOpacity();
    this.applyClip();
    return this.viewport;
  }

  protected frame(points: Points, keepsDirection = false): void {
    this.points = points;
    const framing = this.framings.find(({name}) => name === this.framing.value) ?? this.framings[0];
    const {mark = this.options.sites.at(0), isCloseUp} = framing;
    const stretch = this.stretch.value === "auto" ? undefined : Number(this.stretch.value);
    this.viewport?.show(framing.pick(points), {stretch, gapNormal: mark?.normal, isCloseUp}, keepsDirection);
  }

  close(): void {
    this.viewport?.dispose();
    this.viewport = undefined;
    this.isOpen = false;
  }

  private applyOpacity(): void {
    this.viewport?.wall.setOpacity(this.opacity.value);
    this.viewport?.invalidate(true);
  }

  private applyClip(): void {
    const axis = AXES.indexOf(this.clipAxis.value);
    this.viewport?.setClip(axis < 0 ? undefined : {axis, share: this.clipShare.value});
  }

  private async picture(): Promise<Blob> {
    if (!this.viewport) throw new Error("The 3D view has not been drawn yet.");
    this.viewport.wall.setMoving(false);
    this.viewport.draw();
    const overlay = this.viewport.overlay.cloneNode(true) as SVGSVGElement;
    overlay.setAttribute("font-family", "Helvetica, Arial, sans-serif");
    return toPng(new XMLSerializer().serializeToString(overlay), this.viewport.canvas);
  }
}
