namespace Sbix.Models;

/// <summary>
/// A request for the full choice of a model, by IQ-TREE's names for it: MFP, or TEST without free rates.
/// </summary>
internal sealed record ModelSearch(bool TriesFreeRates, bool CorrectsAscertainment)
{
    /// <summary>Null if the text asks for no search.</summary>
    /// <exception cref="FormatException">It does, with a term that a search cannot take.</exception>
    public static ModelSearch? Parse(string? text) =>
        text?.ToUpperInvariant().Split('+', StringSplitOptions.TrimEntries) switch
        {
            [("MFP" or "TESTNEW" or "TEST") and var name, .. var terms] => terms is [] or ["ASC"]
                ? new ModelSearch(TriesFreeRates: name != "TEST", CorrectsAscertainment: terms.Length > 0)
                : throw new FormatException(
                    $"{name} takes no term but +ASC, and does not merge partitions; leave out +{terms[^1]}"
                ),
            _ => null,
        };

    public override string ToString() => (TriesFreeRates ? "MFP" : "TEST") + (CorrectsAscertainment ? "+ASC" : "");
}
