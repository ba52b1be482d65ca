// System.Drawing. GDI+ copies most of what it is given, so those arguments are only borrowed.

import type { MemberRow, TypeRow } from "../row.ts";
import {
  BORROWS,
  each,
  FRESH,
  MAY_KEEP,
  needs,
  SHARED,
  takes,
  types,
  UNOWNED,
  viewOf,
  WORKS_AFTER_DISPOSE,
  withTrait,
} from "./shorthand.ts";

const DRAWING = "System.Drawing";
const COPIES_TO_GDI: MemberRow = { ...BORROWS, roles: ["allocatesNative"], freedBy: "DeleteObject" };

export const drawingRows: readonly TypeRow[] = [
  ...withTrait("plainValue", DRAWING, "Color Point PointF Rectangle RectangleF Size SizeF"),
  ...withTrait(
    "throwsAfterDispose",
    DRAWING,
    "Brush Font Graphics Icon Image Pen Region StringFormat Drawing2D.GraphicsPath Drawing2D.Matrix",
  ),
  ...types(
    DRAWING,
    `Brush Font Icon Image Pen Region StringFormat Drawing2D.CustomLineCap Drawing2D.GraphicsPath Drawing2D.Matrix
     Imaging.ImageAttributes`,
    { Clone: FRESH },
  ),
  ...types(
    DRAWING,
    `Font Icon Pen Region StringFormat TextureBrush Drawing2D.CustomLineCap Drawing2D.GraphicsPathIterator
     Drawing2D.PathGradientBrush`,
    { ".ctor": BORROWS },
  ),
  {
    type: `${DRAWING}.Image`,
    members: {
      ...each("FromFile FromHbitmap GetThumbnailImage", FRESH),
      // GDI+ decodes lazily, so the stream must stay open as long as the image is used.
      FromStream: { ...FRESH, ...needs("stream") },
    },
  },
  {
    type: `${DRAWING}.Bitmap`,
    members: {
      ".ctor": [needs("scan0 stream"), takes("g original", "borrowed")],
      "From*": FRESH,
      GetHbitmap: COPIES_TO_GDI,
      GetHicon: { ...COPIES_TO_GDI, freedBy: "DestroyIcon" },
    },
  },
  {
    type: `${DRAWING}.Imaging.Metafile`,
    // One that records writes to its stream while it is drawn on, and plays back without it.
    members: { ".ctor": [{ having: ["referenceHdc"], ...takes("stream", "usedLater") }, needs("stream")] },
  },
  {
    type: `${DRAWING}.Icon`,
    // An icon made from a handle does not own it.
    members: { ...each("ExtractAssociatedIcon ToBitmap", FRESH), FromHandle: { ...UNOWNED, ...needs("handle") } },
  },
  {
    type: `${DRAWING}.Graphics`,
    members: {
      FromImage: needs("image"),
      "From*": FRESH,
      ...each("set_Clip set_Transform", BORROWS),
      // Each read makes a copy, which code may dispose but mostly just assigns back.
      ...each("get_Clip get_Transform", UNOWNED),
    },
  },
  { type: `${DRAWING}.Pen`, members: { "set_*": BORROWS, ...each("get_Brush get_Custom* get_Transform", UNOWNED) } },
  ...types(DRAWING, "TextureBrush Drawing2D.LinearGradientBrush Drawing2D.PathGradientBrush", {
    set_Transform: BORROWS,
    get_Transform: UNOWNED,
  }),
  { type: `${DRAWING}.TextureBrush`, members: { get_Image: UNOWNED } },
  {
    type: `${DRAWING}.Font`,
    // A font keeps these in managed fields.
    members: {
      "From*": FRESH,
      ToHfont: COPIES_TO_GDI,
      ...each("get_Bold get_Italic get_Name get_Size get_Style get_Unit", WORKS_AFTER_DISPOSE),
    },
  },
  // Families belong to their collection, and GDI+ frees nothing for one.
  { type: `${DRAWING}.FontFamily`, traits: ["lightweight"], members: { "get_Generic*": UNOWNED } },
  { type: `${DRAWING}.Text.InstalledFontCollection`, traits: ["harmless"] },
  // Fonts that were made from its families stop working when it is disposed.
  { type: `${DRAWING}.Text.PrivateFontCollection`, members: { AddMemoryFont: MAY_KEEP } },
  { type: `${DRAWING}.Text.FontCollection`, members: { get_Families: viewOf("receiver") } },
  { type: `${DRAWING}.SystemFonts`, members: { "*": UNOWNED } },
  { type: `${DRAWING}.StringFormat`, members: { "get_Generic*": UNOWNED } },
  ...types(DRAWING, "SystemBrushes SystemPens", { FromSystemColor: SHARED }),
  { type: `${DRAWING}.Region`, members: { FromHrgn: FRESH } },
  {
    type: `${DRAWING}.BufferedGraphicsContext`,
    members: { Allocate: { ...FRESH, ...takes("targetGraphics", "unknown") } },
  },
  { type: `${DRAWING}.BufferedGraphics`, members: { get_Graphics: viewOf("receiver") } },
  { type: `${DRAWING}.ImageAnimator`, members: { Animate: MAY_KEEP } },
  // A few bytes each, which their finalizers free.
  ...withTrait("lightweight", `${DRAWING}.Imaging`, "EncoderParameter EncoderParameters"),
  { type: `${DRAWING}.Printing.PrintDocument`, traits: ["lightweight"] },
  { type: `${DRAWING}.Printing.PrinterSettings`, members: { CreateMeasurementGraphics: FRESH } },
];
