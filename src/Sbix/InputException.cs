using Sbix.Runtime;

namespace Sbix;

/// <summary>Input that cannot be used. The one-line message names the file, the place and the remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>A <paramref name="problem"/> with the file or data called <paramref name="source"/>.</summary>
    public InputException(string source, string problem)
        : base($"{source}: {problem}") { }

    internal InputException(string source, string problem, Remedy remedy)
        : this(source, problem) => Remedy = remedy;

    internal InputException(string source, long line, string problem, Remedy remedy = Remedy.None)
        : this(source, FormattableString.Invariant($"line {line}: {problem}"), remedy) { }

    /// <summary>The setting that the message advises, if any.</summary>
    public Remedy Remedy { get; }

    /// <summary>Whether the trouble is that some taxa have no distance to the rest.</summary>
    internal bool IsLackOfOverlap { get; init; }
}
