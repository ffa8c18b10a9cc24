namespace Sbix.Models;

/// <summary>A published table of amino-acid exchangeabilities, with the frequencies that go with it.</summary>
internal sealed record ProteinMatrix(string Name, double[] Exchanges, double[] Frequencies)
{
    /// <summary>The process, with the published frequencies unless others are given.</summary>
    public SubstitutionModel Process(double[]? own = null) =>
        new(Name + (own is null ? "" : "+F"), own ?? Frequencies, Exchanges);
}
