namespace Sbix.Drawing;

/// <summary>What the inner labels of a tree mean.</summary>
internal enum SupportKind
{
    None,
    Felsenstein,
    Transfer,
    Ultrafast,

    /// <summary>SH-aLRT local support, in per cent.</summary>
    Local,

    /// <summary>SBiX's own measure, from 0 to 1. It is not a probability.</summary>
    FrustrationMargin,

    /// <summary>The labels came with a tree file, which does not say what they are.</summary>
    Unstated,
}
