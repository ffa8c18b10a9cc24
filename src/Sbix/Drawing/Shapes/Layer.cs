namespace Sbix.Drawing;

/// <summary>How lines are drawn. Colours are written as #rrggbb.</summary>
internal sealed record Pen(string Colour, double Width, bool IsDotted = false)
{
    public const float Dot = 1.5f;
    public const float Gap = 2;
}

/// <summary>A filled outline.</summary>
internal sealed record Patch(Outline Outline, string Colour);

/// <summary>
/// A named part of a figure, such as its branches. Its patches lie below its lines, and those below its labels.
/// </summary>
internal sealed record Layer(string Name)
{
    public const string Ink = "#1a1a1a";

    public IReadOnlyList<Patch> Patches { get; init; } = [];

    public IReadOnlyList<Outline> Lines { get; init; } = [];

    public IReadOnlyList<Label> Labels { get; init; } = [];

    public Pen Pen { get; init; } = new(Ink, 1.2);

    public string TextColour { get; init; } = Ink;

    public IEnumerable<Outline> Outlines => Lines.Concat(Patches.Select(patch => patch.Outline));
}
