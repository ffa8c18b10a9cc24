namespace Sbix.Formats;

/// <summary>How sure a format is that a file is its own.</summary>
internal enum Certainty
{
    None,

    /// <summary>The file has the general shape, as any table of numbers has that of a matrix.</summary>
    Possible,

    /// <summary>Its content fits, although it bears no mark.</summary>
    Likely,

    /// <summary>It bears the format's mark.</summary>
    Sure,
}

/// <summary>What a format makes of the head of a file.</summary>
/// <param name="Certainty">How sure it is.</param>
/// <param name="FirstLine">The line at which its reader begins, if that cannot pass over what stands above.</param>
/// <param name="Obstacle">Why the file cannot be read although it resembles the format, and the remedy.</param>
internal readonly record struct Resemblance(Certainty Certainty, long FirstLine = 0, string? Obstacle = null)
{
    public static Resemblance None => default;

    public static Resemblance SureIf(bool holds) => new(holds ? Certainty.Sure : Certainty.None);

    public static Resemblance LikelyIf(bool holds) => new(holds ? Certainty.Likely : Certainty.None);

    public static Resemblance SureAt(long? line) => line is { } first ? new(Certainty.Sure, first) : None;
}

/// <summary>A row of <see cref="FormatTable"/>.</summary>
/// <param name="Description">What messages call the content.</param>
/// <param name="Kinds">
/// The kinds of data that it can be stated to hold. With <see cref="DataKind.Auto"/> it gives alignments or distances.
/// </param>
/// <param name="Recognise">Looks at the head of a file, and uses none of it up.</param>
internal sealed record FileFormat(string Description, DataKind[] Kinds, Func<FileHead, Resemblance> Recognise)
{
    /// <summary>The names by which a user can state it.</summary>
    public InputFormat[] Names { get; init; } = [];

    /// <summary>The data sets of one file. Null if the files of this kind are read together.</summary>
    public Func<FileHead, IEnumerable<Dataset>>? Read { get; init; }

    /// <summary>For genotypes: adds the sites of one file to those of others, and gives its samples.</summary>
    public Func<FileHead, GenotypeSites, string[]>? ReadSites { get; init; }

    /// <summary>The kind of data, if the format settles it.</summary>
    public DataKind Kind => Read is null && Kinds is [var only] ? only : DataKind.Auto;
}
