using System.Runtime.CompilerServices;
using Sbix.Models;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Likelihood.Profiles;

/// <summary>
/// The form of a clade's profile: for each site, how likely the clade's sequences are given each state at its root.
/// That vector is kept in the model's eigenbasis and scaled so that its stationary component is 1 and can be left
/// out; a site about which nothing is known is then all zeros. Sites are sorted into classes of one rate,
/// and stored as [tile][component][16 sites].
/// </summary>
internal sealed unsafe class ProfileLayout
{
    private const int Tile = LaneMath.Tile;

    /// <summary>Rates within this factor of each other can share a class.</summary>
    private const double ClassRatio = 1.5;

    private readonly int[] slotColumns;
    private readonly (int Slot, int State)[] constantSlots;
    private readonly float[] leafComponents;

    public ProfileLayout(SitePatterns patterns, SubstitutionModel model, double[]? siteRates)
    {
        (Patterns, Model, Components) = (patterns, model, model.StateCount - 1);
        var (classOfSite, classRates) = Classify(patterns, siteRates);
        ClassStarts = new int[classRates.Length + 1];
        for (int rateClass = 0; rateClass < classRates.Length; rateClass++)
            ClassStarts[rateClass + 1] =
                ClassStarts[rateClass] + LaneMath.TilesFor(classOfSite.AsSpan().Count(rateClass));

        Slots = new int[patterns.Count];
        SlotWeights = new AlignedFloats(Tiles * Tile);
        slotColumns = new int[Tiles * Tile];
        constantSlots = new (int, int)[model.StateCount];
        int[] nextSlots = Array.ConvertAll(ClassStarts, tile => tile * Tile);
        for (int site = 0; site < patterns.Count; site++)
        {
            int slot = Slots[site] = nextSlots[classOfSite[site]]++,
                state = site - patterns.Columns.Length;
            SlotWeights.Span[slot] = (float)patterns.Weights[site];
            if (state < 0)
                slotColumns[slot] = patterns.Columns[site];
            else
                constantSlots[state] = (slot, state);
        }

        DecayRates = new AlignedFloats(LaneMath.TilesFor(classRates.Length * Components) * Tile);
        ToStates = new AlignedFloats(model.StateCount * Components);
        Frequencies = Array.ConvertAll(model.Frequencies, frequency => (float)frequency);
        LeastLeafNorm = (1 / Frequencies.Max()) - 1;
        leafComponents = new float[Components * (Alphabet.Missing + 1)];
        for (int k = 0; k < Components; k++)
        {
            for (int rateClass = 0; rateClass < classRates.Length; rateClass++)
                DecayRates.Span[(rateClass * Components) + k] = (float)(
                    model.Eigenvalues[k + 1] * classRates[rateClass]
                );
            for (int state = 0; state < model.StateCount; state++)
                leafComponents[(state * Components) + k] = ToStates.Span[(state * Components) + k] = (float)
                    model.Eigenvectors[state][k + 1];
        }

        PaddedStates = (model.StateCount + 3) & ~3;
        (SquareToStates, SquareToComponents) = (
            new AlignedFloats(PaddedStates * PaddedStates),
            new AlignedFloats(PaddedStates * PaddedStates)
        );
        for (int state = 0; state < model.StateCount; state++)
        {
            for (int k = 0; k < model.StateCount; k++)
            {
                float entry = SquareToStates.Span[(state * PaddedStates) + k] =
                    k == 0 ? 1 : (float)model.Eigenvectors[state][k];
                SquareToComponents.Span[(k * PaddedStates) + state] = entry * Frequencies[state];
            }
        }
    }

    public SitePatterns Patterns { get; }

    public SubstitutionModel Model { get; }

    public int Components { get; }

    /// <summary>The first tile of each rate class, and last the number of tiles.</summary>
    public int[] ClassStarts { get; }

    public int ClassCount => ClassStarts.Length - 1;

    public int Tiles => ClassStarts[^1];

    /// <summary>Where each site is kept: 16 times its tile, plus its lane.</summary>
    public int[] Slots { get; }

    /// <summary>The weight of the site in each slot; 0 in the slots that only fill up a tile.</summary>
    public AlignedFloats SlotWeights { get; }

    /// <summary>Eigenvalue times rate, as [class][component].</summary>
    public AlignedFloats DecayRates { get; }

    /// <summary>The eigenvectors, as [state][component].</summary>
    public AlignedFloats ToStates { get; }

    /// <summary>The size of the two square matrices, which zeros fill up to a multiple of four.</summary>
    public int PaddedStates { get; }

    /// <summary>The eigenvectors with the stationary one first, as [state][component].</summary>
    public AlignedFloats SquareToStates { get; }

    /// <summary>The inverse of that, as [component][state].</summary>
    public AlignedFloats SquareToComponents { get; }

    public float[] Frequencies { get; }

    /// <summary>The squared length of a known state's components is 1 / frequency - 1; this is the least.</summary>
    public float LeastLeafNorm { get; }

    /// <summary>The floats in a profile.</summary>
    public int Length => Tiles * Components * Tile;

    /// <summary>
    /// Room for the part-filled tiles of the usual number of classes too, so that space can be reused when rates
    /// change.
    /// </summary>
    public int LengthWithAnyRates => Math.Max(Tiles, LaneMath.TilesFor(Patterns.Count) + 16) * Components * Tile;

    /// <summary>The profile of a sequence that has one state at every site.</summary>
    public void FillUniform(int state, AlignedFloats profile)
    {
        for (int slot = 0; slot < slotColumns.Length; slot++)
            Put(profile.Pointer, slot, ToStates.Pointer + (state * Components), Components);
    }

    public void FillLeaf(int taxon, AlignedFloats profile)
    {
        fixed (byte* row = Patterns.Alignment.Rows[taxon])
        fixed (float* table = leafComponents)
        {
            int[] columns = slotColumns;
            int components = Components;
            for (int slot = 0; slot < columns.Length; slot++)
                Put(profile.Pointer, slot, table + (row[columns[slot]] * components), components);
            foreach (var (slot, state) in constantSlots)
                Put(profile.Pointer, slot, table + (state * components), components);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(float* profile, int slot, float* values, int components)
    {
        float* lane = profile + ((slot & -Tile) * components) + (slot & (Tile - 1));
        if (components == 3)
        {
            (lane[0], lane[Tile], lane[2 * Tile]) = (values[0], values[1], values[2]);
            return;
        }
        for (int k = 0; k < components; k++)
            lane[k * Tile] = values[k];
    }

    private static (int[] ClassOfSite, double[] ClassRates) Classify(SitePatterns patterns, double[]? siteRates)
    {
        if (siteRates is null)
            return (new int[patterns.Count], [1]);
        int[] bins = Array.ConvertAll(siteRates, rate => (int)Math.Round(Math.Log(rate) / Math.Log(ClassRatio)));
        int[] used = [.. new SortedSet<int>(bins)];
        int[] classOfSite = Array.ConvertAll(bins, bin => Array.IndexOf(used, bin));
        var (rates, weights) = (new double[used.Length], new double[used.Length]);
        for (int site = 0; site < patterns.Count; site++)
        {
            double weight = (patterns.Weights[site] * patterns.Occupancies[site]) + 1e-9;
            rates[classOfSite[site]] += weight * siteRates[site];
            weights[classOfSite[site]] += weight;
        }
        for (int rateClass = 0; rateClass < rates.Length; rateClass++)
            rates[rateClass] /= weights[rateClass];
        return (classOfSite, rates);
    }
}
