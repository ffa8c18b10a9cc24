using Sbix.Distances;
using Sbix.Inference;
using Sbix.Runtime;
using Sbix.Sequences;

namespace Sbix.Tests.Distances;

public class ModelTests
{
    private static readonly Alignment Dna = Data.Sequences(
        Alphabet.Dna,
        "ACGTACGTTAGCCGATAGCTAGGATCCGATTACGGCATAA-CGTTAGCATGCAAGTCCGA",
        "ACGTACGCTAGCCGATAGTTAGGATCTGATTACAGCATAAGCGTTAGCTTGCAAGTNCGA",
        "ATGTACGTTAGACGGTAGCTAG--TCCGACTACGGCGTAAGCGTAAGCATGTAAGTCCGG"
    );

    private static readonly Alignment Protein = Data.Sequences(
        Alphabet.Protein,
        "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRV-DGTQDNLSG",
        "MKSAYLAKQRHISFIKSHFARQLDERLGLVEVQGPILNRVGDGTEDNLTG",
        "MRTSFIEKQKEIAYVRNXFTQLLEKKLSIIKVNSPLLTKVGEGIQDDLNG"
    );

    private static DistanceSource Source(Dataset data, DistanceModel model, double? gamma = null) =>
        Data.Distances(data, new InferenceOptions { Model = model, Gamma = gamma }, Data.Silent);

    private static void AssertDistances(DistanceSource source, double[] expected, double tolerance) =>
        Assert.All(expected.Zip([source.Between(0, 1), source.Between(2, 0), source.Between(1, 2)]), pair =>
            Assert.Equal(pair.First, pair.Second, tolerance)
        );

    // The values are those of dist.dna in ape 5.7, with pairwise deletion.
    [Theory]
    [InlineData(DistanceModel.P, null, 0.086206897, 0.140350877, 0.228070175)]
    [InlineData(DistanceModel.Snp, null, 5, 8, 13)]
    [InlineData(DistanceModel.Jc69, null, 0.091577023, 0.155392218, 0.271905048)]
    [InlineData(DistanceModel.K80, null, 0.093084186, 0.159115415, 0.286151780)]
    [InlineData(DistanceModel.F81, null, 0.091598675, 0.155456420, 0.272112690)]
    [InlineData(DistanceModel.F84, null, 0.093090041, 0.159134113, 0.286212583)]
    [InlineData(DistanceModel.Tn93, null, 0.095695585, 0.159419116, 0.295491683)]
    [InlineData(DistanceModel.LogDet, null, 0.10435352, 0.16097436, 0.31009594)]
    [InlineData(DistanceModel.Jc69, 0.7, 0.10004940, 0.18083637, 0.35622470)]
    [InlineData(DistanceModel.K80, 0.7, 0.10432963, 0.19269007, 0.41234400)]
    [InlineData(DistanceModel.F81, 0.7, 0.10010857, 0.18102716, 0.35694642)]
    [InlineData(DistanceModel.Tn93, 0.7, 0.11254624, 0.19378607, 0.46206839)]
    public void Dna_distances_equal_apes(DistanceModel model, double? gamma, double ab, double ac, double bc) =>
        AssertDistances(Source(Dna, model, gamma), [ab, ac, bc], 1e-6);

    [Theory]
    [InlineData(DistanceModel.K80, 0.096693956, 0.162368029, 0.292754236)]
    [InlineData(DistanceModel.Tn93, 0.099535342, 0.162686291, 0.302688069)]
    public void Complete_deletion_equals_apes(DistanceModel model, double ab, double ac, double bc) =>
        AssertDistances(Source(AlignmentSelection.CompleteColumns(Dna, Data.Silent), model), [ab, ac, bc], 1e-6);

    // The likelihood under phangorn's matrices, maximised with R's optimize. Its own dist.ml stops short on such short
    // sequences.
    [Theory]
    [InlineData(DistanceModel.Lg, 0.2362928, 0.7199325, 0.9900779)]
    [InlineData(DistanceModel.Wag, 0.2306229, 0.6764424, 0.9220022)]
    [InlineData(DistanceModel.Jtt, 0.2384613, 0.7221993, 0.9694649)]
    public void Protein_distances_maximise_the_likelihood(DistanceModel model, double ab, double ac, double bc) =>
        AssertDistances(Source(Protein, model), [ab, ac, bc], 2e-5);

    [Fact]
    public void Gamma_rates_lengthen_a_likelihood_distance_and_vanish_as_the_shape_grows()
    {
        double plain = Source(Protein, DistanceModel.Lg).Between(0, 2);
        Assert.Equal(plain, Source(Protein, DistanceModel.Lg, 1e5).Between(0, 2), 1e-4);
        Assert.InRange(Source(Protein, DistanceModel.Lg, 1).Between(0, 2), 1.1 * plain, 2 * plain);
    }

    [Fact]
    public void The_simple_corrections_follow_their_formulas()
    {
        Assert.Equal(
            -Math.Log(1 - (2 * 0.25)) / 2,
            Source(Data.Sequences(Alphabet.Binary, "0011-", "00101"), DistanceModel.Binary).Between(0, 1),
            1e-6
        );
        Assert.Equal(
            -Math.Log(1 - 0.25),
            Source(Data.Sequences(Alphabet.Protein, "ARND", "ARNW"), DistanceModel.Poisson).Between(0, 1),
            1e-6
        );
        Assert.Equal(
            -Math.Log(1 - (1.5 * 0.25)) / 1.5,
            Source(Data.Sequences(new(DataType.Multistate, "012"), "0120", "0121"), DistanceModel.Jc69).Between(0, 1),
            1e-6
        );
    }

    [Fact]
    public void A_base_that_never_occurs_breaks_no_model()
    {
        Alignment alignment = Data.Sequences(Alphabet.Dna, "AAAACCCCGGAACCAA", "AAAACCCCGAAACCCA");
        foreach (DistanceModel model in new[] { DistanceModel.F81, DistanceModel.F84, DistanceModel.Tn93 })
            Assert.InRange(Source(alignment, model).Between(0, 1), 0.125, 0.2);
    }

    [Fact]
    public void Saturated_pairs_get_a_stand_in_and_one_warning()
    {
        List<string> warnings = [];
        Alignment alignment = Data.Sequences(Alphabet.Binary, "00001111", "00001110", "11110000", "00111100");
        var stored = Data.Distances(
                alignment,
                new InferenceOptions { Model = DistanceModel.Binary },
                new RunContext { Warn = warnings.Add }
            )
            .Store();
        Assert.Equal(-Math.Log(0.001) / 2, stored.Between(0, 2), 1e-6);
        Assert.Equal(stored.Between(0, 2), stored.Between(0, 3));
        Assert.Contains(
            "saturated for 4 pairs ('t0' and 't2'; 't0' and 't3'; 't1' and 't2'; ...)",
            Assert.Single(warnings)
        );
    }

    [Fact]
    public void A_model_for_other_data_is_refused_with_those_that_suit() =>
        Assert.Contains(
            "k80 does not suit protein data; use one of auto, p, snp, jc69, f81, poisson, lg",
            Assert
                .Throws<InputException>(() => Phylogeny.Distances(Protein, new() { Model = DistanceModel.K80 }))
                .Message
        );

    [Fact]
    public void The_cache_never_confuses_two_pairs()
    {
        var source = new PairCodes();
        var cached = new CachedDistances(source);
        var random = new SeededRandom(1);
        for (int look = 0; look < 3_000_000; look++)
        {
            int first = random.Next(2500),
                second = random.Next(2500);
            if (cached.Between(first, second) != source.Between(first, second))
                Assert.Fail($"pair {first}, {second}");
        }
        Assert.InRange(source.Calls, 3_000_000, 5_700_000);
    }

    private sealed class PairCodes : DistanceSource
    {
        public int Calls { get; private set; }

        public override int Count => 2500;

        public override void Fill(int taxon, ReadOnlySpan<int> others, Span<float> distances) =>
            (distances[0], Calls) = ((Math.Max(taxon, others[0]) * Count) + Math.Min(taxon, others[0]), Calls + 1);
    }
}
