namespace Sbix.Models;

/// <summary>
/// The published amino-acid matrices; a further one is a further entry, and a file in Matrices/. LG, WAG and JTT have
/// the values that phangorn distributes, and the others those of IQ-TREE 2.
/// </summary>
internal static class ProteinMatrices
{
    /// <summary>The candidates of the quick choice of a model.</summary>
    public static IReadOnlyList<ProteinMatrix> Usual { get; } =
    [
        Published("LG", "Le and Gascuel 2008"),
        Published("WAG", "Whelan and Goldman 2001"),
        Published("JTT", "Jones et al. 1992"),
        Published("Q.pfam", "Minh et al. 2021"),
        Published("Q.plant", "Minh et al. 2021"),
        Published("Q.mammal", "Minh et al. 2021"),
        Published("Q.bird", "Minh et al. 2021"),
        Published("Q.insect", "Minh et al. 2021"),
        Published("Q.yeast", "Minh et al. 2021"),
        Published("mtREV", "Adachi and Hasegawa 1996"),
        Published("cpREV", "Adachi et al. 2000"),
        Published("FLU", "Dang et al. 2010"),
        Published("HIVb", "Nickle et al. 2007"),
    ];

    public static IReadOnlyList<ProteinMatrix> All { get; } =
    [
        .. Usual,
        Published("Dayhoff", "Dayhoff et al. 1978"),
        Published("DCMut", "Kosiol and Goldman 2005"),
        Published("JTTDCMut", "Kosiol and Goldman 2005"),
        Published("VT", "Müller and Vingron 2000"),
        Published("Blosum62", "Henikoff and Henikoff 1992"),
        Published("PMB", "Veerassamy et al. 2003"),
        Published("rtREV", "Dimmic et al. 2002"),
        Published("mtMAM", "Yang et al. 1998"),
        Published("mtART", "Abascal et al. 2007"),
        Published("mtZOA", "Rota-Stabelli et al. 2009"),
        Published("mtMet", "Le et al. 2017"),
        Published("mtVer", "Le et al. 2017"),
        Published("mtInv", "Le et al. 2017"),
        Published("HIVw", "Nickle et al. 2007"),
    ];

    public static ProteinMatrix? Find(string name) =>
        All.FirstOrDefault(matrix => matrix.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static ProteinMatrix Published(string name, string citation) =>
        new(name, citation, () =>
            typeof(ProteinMatrices).Assembly.GetManifestResourceStream($"Sbix.Models.Matrices.{name}.paml")!
        );
}
