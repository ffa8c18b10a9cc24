namespace Sbix.Distances.Kinds;

/// <summary>
/// For each language and concept, its words: none if the list lacks the concept, and several if it has synonyms.
/// A word is a string of one character a sound, or, if <paramref name="areCognates"/>, the ID of its cognate set.
/// </summary>
internal sealed class WordLists(string source, string[] names, string[][][] words, bool areCognates)
    : Dataset(source, names)
{
    /// <summary>Equal IDs are one object.</summary>
    public string[][][] Words => words;

    public bool AreCognates => areCognates;

    public int ConceptCount => words[0].Length;
}
