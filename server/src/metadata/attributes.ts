/**
 * The attributes that declarations keep, by simple name: libraries often declare their own copies, so the namespace
 * says nothing. Those that C# spells as keywords (`Extension`, `ParamArray`, `IsReadOnly`) become fields instead.
 */
export const KEPT_ATTRIBUTES: ReadonlySet<string> = new Set([
  // These shape control flow.
  "Conditional",
  "DoesNotReturn",
  "DoesNotReturnIf",
  "MaybeNullWhen",
  "NotNull",
  "NotNullIfNotNull",
  "NotNullWhen",
  // These shape binding.
  "AsyncMethodBuilder",
  "CoClass",
  "CollectionBuilder",
  "Flags",
  "InlineArray",
  "InterpolatedStringHandler",
  "InterpolatedStringHandlerArgument",
  "OverloadResolutionPriority",
  // These speak of lifetime and ownership.
  "GivesOwnership",
  "HandlesResourceDisposal",
  "KeepsOwnership",
  "MustDisposeResource",
  "TakesOwnership",
  "UnmanagedFunctionPointer",
]);
