namespace Sbix.Models;

/// <summary>
/// What a user asks of the model: a named one, the full choice, or neither, which leaves it to the quick choice.
/// </summary>
internal sealed record ModelRequest(ModelSpec? Named, ModelSearch? Search)
{
    public static ModelRequest None { get; } = new(null, null);

    public bool CorrectsAscertainment => Named?.CorrectsAscertainment ?? Search?.CorrectsAscertainment ?? false;

    /// <exception cref="FormatException">The text is no model; the message says why.</exception>
    public static ModelRequest Parse(string? text) =>
        text is null ? None
        : ModelSearch.Parse(text) is { } search ? new(null, search)
        : new(ModelSpec.Parse(text), null);

    public string? Text => Named?.ToString() ?? Search?.ToString();
}
