// Components and Windows Forms, and the life cycles of other user interface frameworks.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  BORROWS,
  each,
  FRESH,
  fromPackage,
  MAY_KEEP,
  needs,
  role,
  SHARED,
  TAKES_OVER,
  TELLS_IF_DISPOSED,
  takes,
  types,
  UNOWNED,
  WORKS_AFTER_DISPOSE,
  withTrait,
} from "./shorthand.ts";

const FORMS = "System.Windows.Forms";
const HANDS_OVER_RECEIVER: MemberRow = { receiver: "handedOver" };
/** A component that is given a container adds itself to it, and the container disposes it. */
const JOINS_CONTAINER: MemberRow = { having: ["container"], ...UNOWNED };
/** An item shows the image, font or menu that it is given for as long as it lives. */
const SHOWS_VALUE: MemberRow = { ...takes("value", "handedOver"), ...role("showsValue") };

export const windowsFormsRows: readonly TypeRow[] = [
  ...withTrait(
    "harmless",
    "System.ComponentModel",
    "BackgroundWorker Component EventHandlerList MarshalByValueComponent",
  ),
  { type: "System.ComponentModel.BackgroundWorker", members: { RunWorkerAsync: MAY_KEEP, "*": WORKS_AFTER_DISPOSE } },
  { type: "System.ComponentModel.IContainer", members: { Add: takes("component", { wrappedBy: "receiver" }) } },
  // A container holds only the components that are added to it, and the designer writes one that stays empty.
  { type: "System.ComponentModel.Container", traits: ["lightweight"] },
  {
    type: "System.ComponentModel.Design.IDesignerHost",
    members: { CreateComponent: SHARED, DestroyComponent: takes("component", "disposed") },
  },
  { type: "System.ComponentModel.Design.IServiceContainer", members: { AddService: TAKES_OVER } },
  { type: "System.ComponentModel.ICollectionView", members: { DeferRefresh: FRESH } },

  {
    type: `${FORMS}.Control`,
    traits: ["moderate"],
    members: {
      ".ctor": { having: ["parent"], ...UNOWNED },
      // A form that is shown without a modal loop disposes itself when it is closed.
      Show: { ...HANDS_OVER_RECEIVER, ...role("showsModeless") },
      set_Parent: HANDS_OVER_RECEIVER,
      set_Visible: { receiver: { handedOverWhen: "value" } },
      CreateGraphics: FRESH,
      get_IsDisposed: TELLS_IF_DISPOSED,
      BeginInvoke: MAY_KEEP,
      Invoke: { parameters: { method: "borrowed", "*": "unknown" } },
      OnHandleCreated: role("setsUp"),
      OnHandleDestroyed: role("tearsDown"),
      ...each(
        `OnBackColorChanged OnFontChanged OnForeColorChanged OnLayout OnMouseMove OnPaint* OnResize OnSizeChanged
         add_Layout add_MouseMove add_Paint add_Resize add_SizeChanged`,
        role("recurs"),
      ),
      "set_*": SHOWS_VALUE,
      ...each("set_BackgroundImage set_Image", role("paintsValue")),
      // Code replaces a control's image, font or region and disposes the old one, or reads a closed dialog's fields.
      "get_*": { ...UNOWNED, ...WORKS_AFTER_DISPOSE },
    },
  },
  {
    type: `${FORMS}.Form`,
    traits: ["window"],
    members: {
      ShowDialog: { ...BORROWS, ...role("showsModally", "awaitsEnd") },
      ...each("set_MdiParent set_Owner", HANDS_OVER_RECEIVER),
      AddOwnedForm: TAKES_OVER,
      // Closing a modal form only hides it, and it can be shown again.
      Close: { receiver: "handedOver", ...WORKS_AFTER_DISPOSE },
      ...each("OnLoad OnShown", role("setsUp")),
      ...each("OnClosed OnClosing OnFormClosed OnFormClosing", role("tearsDown")),
    },
  },
  { type: `${FORMS}.UserControl`, members: { OnLoad: role("setsUp") } },
  {
    type: `${FORMS}.Application`,
    members: {
      Run: TAKES_OVER,
      AddMessageFilter: TAKES_OVER,
      ...each("get_CommonAppDataRegistry get_UserAppDataRegistry", UNOWNED),
    },
  },
  { type: `${FORMS}.ApplicationContext`, members: each(".ctor set_MainForm", TAKES_OVER) },

  ...withTrait("displayed", "System", "Drawing.Font Drawing.Icon Drawing.Image Windows.Forms.Cursor"),
  // A parent disposes its children.
  ...types(
    FORMS,
    `Control.ControlCollection DataGridViewCellCollection DataGridViewColumnCollection DataGridViewRowCollection
     GridColumnStylesCollection GridTableStylesCollection ListView.ColumnHeaderCollection Menu.MenuItemCollection
     StatusBar.StatusBarPanelCollection TabControl.TabPageCollection ToolBar.ToolBarButtonCollection
     ToolStripItemCollection`,
    { "Add*": { ...TAKES_OVER, ...UNOWNED }, get_Item: UNOWNED },
  ),
  ...types(
    FORMS,
    `DataGridView.DataGridViewControlCollection DataGridViewCellCollection DataGridViewColumnCollection
     DataGridViewRowCollection ListView.ColumnHeaderCollection StatusBar.StatusBarPanelCollection
     TabControl.TabPageCollection ToolBar.ToolBarButtonCollection ToolStripItemCollection`,
    { "Insert*": TAKES_OVER },
  ),
  { type: `${FORMS}.ToolStripPanel`, members: { Join: TAKES_OVER } },
  { type: `${FORMS}.ToolStripManager`, members: { Merge: MAY_KEEP } },
  ...types(
    FORMS,
    `ContextMenu DataGridViewColumn MainMenu MenuItem ToolStrip ToolStripButton ToolStripControlHost
     ToolStripDropDownButton ToolStripDropDownItem ToolStripItem ToolStripLabel ToolStripMenuItem ToolStripSplitButton
     ToolStripStatusLabel`,
    { ".ctor": TAKES_OVER },
  ),
  { type: `${FORMS}.ToolStripItem`, members: { set_Owner: HANDS_OVER_RECEIVER } },
  { type: `${FORMS}.ToolStripDropDown`, members: { Close: { receiver: "borrowed" } } },
  { type: `${FORMS}.ContextMenu`, members: { Show: HANDS_OVER_RECEIVER } },
  ...types(
    FORMS,
    "DataGridViewBand DataGridViewCell DataGridViewCellStyle ListViewItem NotifyIcon ToolStripItem TreeNode",
    {
      "set_*": SHOWS_VALUE,
      "get_*": UNOWNED,
    },
  ),
  { type: `${FORMS}.ListViewItem.ListViewSubItemCollection`, members: { "Add*": TAKES_OVER } },
  // A list copies an image only when its handle is created, which may be later.
  { type: `${FORMS}.ImageList.ImageCollection`, members: { ...each("Add* set_Item", MAY_KEEP), get_Item: UNOWNED } },
  ...types(FORMS, "BindingNavigator BindingSource ContextMenuStrip ErrorProvider ImageList MainMenu NotifyIcon Timer", {
    ".ctor": JOINS_CONTAINER,
  }),
  { type: `${FORMS}.ToolTip`, members: { ".ctor": { having: ["cont"], ...UNOWNED } } },
  // A tip has to outlive the method that attaches it, and its control keeps it alive through event handlers.
  { type: `${FORMS}.ToolTip`, members: each("SetToolTip Show", { receiver: "unknown" }) },
  {
    type: `${FORMS}.Timer`,
    members: { add_Tick: role("recurs"), ...each("Stop set_Enabled", role("pausesEvents")), "*": WORKS_AFTER_DISPOSE },
  },

  // These have no window or handle of their own, or only during ShowDialog.
  ...withTrait(
    "lightweight",
    FORMS,
    `BindingSource ColumnHeader CommonDialog DataGridColumnStyle DataGridTableStyle DataGridViewBand DataGridViewCell
     HelpProvider MenuItem StatusBarPanel ToolBarButton ToolStripItem WindowsFormsSynchronizationContext`,
  ),
  { type: `${FORMS}.CommonDialog`, members: { ShowDialog: BORROWS, "*": WORKS_AFTER_DISPOSE } },
  ...types(FORMS, "OpenFileDialog SaveFileDialog", { OpenFile: FRESH }),
  { type: `${FORMS}.MessageBox`, members: { Show: BORROWS } },
  // It disposes only a Graphics that it has made itself.
  { type: `${FORMS}.PaintEventArgs`, traits: ["harmlessWithSubclasses"], members: { ".ctor": needs("graphics") } },
  {
    type: `${FORMS}.Cursor`,
    members: { ".ctor": [{ having: ["handle"], ...UNOWNED }, BORROWS], set_Current: TAKES_OVER },
  },
  {
    type: `${FORMS}.Clipboard`,
    members: { GetImage: FRESH, SetImage: BORROWS, ...each("SetAudio SetData*", MAY_KEEP) },
  },
  { type: `${FORMS}.DataObject`, members: { "Set*": MAY_KEEP } },
  { type: `${FORMS}.ToolStripRenderer`, members: { CreateDisabledImage: BORROWS } },
  { type: `${FORMS}.VisualStyles.VisualStyleRenderer`, members: each("GetBackgroundRegion GetFont", FRESH) },
  // A player goes on with its sound after the call, and adds nothing to Dispose.
  { type: "System.Media.SoundPlayer", traits: ["harmless"], members: { ".ctor": MAY_KEEP } },

  ...fromPackage("Microsoft.WindowsDesktop.App.WPF", [
    { type: "System.Windows.Application", members: { OnStartup: role("setsUp"), OnExit: role("tearsDown") } },
    {
      type: "System.Windows.Window",
      members: {
        Show: HANDS_OVER_RECEIVER,
        OnSourceInitialized: role("setsUp"),
        ...each("OnClosed OnClosing", role("tearsDown")),
      },
    },
    { type: "System.Windows.Media.DrawingVisual", members: { RenderOpen: FRESH } },
    { type: "System.Windows.Media.DrawingGroup", members: each("Append Open", FRESH) },
    { type: "System.Windows.Media.StreamGeometry", members: { Open: FRESH } },
  ]),
  { type: "System.Windows.DependencyObject", members: each("SetCurrentValue SetValue", takes("value", "handedOver")) },
  {
    type: "System.Windows.Threading.Dispatcher",
    members: { DisableProcessing: FRESH, ...each("BeginInvoke Invoke", MAY_KEEP) },
  },
  ...fromPackage("UnityEngine", [
    {
      type: "UnityEngine.MonoBehaviour",
      traits: ["frameworkManaged"],
      members: {
        ...each("Awake OnEnable Start", role("setsUp")),
        ...each("OnApplicationQuit OnDestroy OnDisable", role("tearsDown")),
      },
    },
    {
      type: "UnityEngine.ScriptableObject",
      traits: ["frameworkManaged"],
      members: { ...each("Awake OnEnable", role("setsUp")), ...each("OnDestroy OnDisable", role("tearsDown")) },
    },
  ]),
  // Every object of these bindings is disposable, only so that code can release its native peer early.
  ...fromPackage("GodotSharp", [
    { type: "Godot.GodotObject", traits: ["harmlessWithSubclasses"] },
    {
      type: "Godot.Node",
      traits: ["frameworkManaged"],
      members: { ...each("_EnterTree _Ready", role("setsUp")), _ExitTree: role("tearsDown") },
    },
  ]),
  ...fromPackage("Mono.Android", withTrait("lightweight", "Java.Lang", "Object Throwable")),
  ...fromPackage("Microsoft.iOS", withTrait("lightweight", "Foundation", "NSObject")),
];
