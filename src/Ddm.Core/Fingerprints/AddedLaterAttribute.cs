namespace Ddm.Core;

/// <summary>A field that a released type has gained. Fingerprints leave it out while null, and so hold.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class AddedLaterAttribute : Attribute;
