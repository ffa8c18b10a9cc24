using Sbix.Likelihood.Vectors;
using Sbix.Models;
using Sbix.Sequences;
using Sbix.Vectors;

namespace Sbix.Tests.Likelihood;

/// <summary>Widths that the processor lacks run in software, so these cover all of them everywhere.</summary>
[Trait("Category", "Kernel")]
public sealed unsafe class BlockKernelTests
{
    private const int Tile = LaneMath.Tile;

    [Theory]
    [InlineData(8)]
    [InlineData(20)]
    public void The_product_of_a_matrix_and_a_tile_is_the_plain_sum_at_every_width(int states)
    {
        var random = new Random(states);
        AlignedFloats matrix = RandomFloats(states * states, random);
        AlignedFloats tile = RandomFloats(states * Tile, random);
        var expected = new float[tile.Length];
        for (int cell = 0; cell < expected.Length; cell++)
        {
            var (row, site) = Math.DivRem(cell, Tile);
            for (int column = 0; column < states; column++)
                expected[cell] = MathF.FusedMultiplyAdd(
                    matrix.Span[(column * states) + row],
                    tile.Span[(column * Tile) + site],
                    expected[cell]
                );
        }

        float[] Product<T>()
            where T : struct, ILanes<T>
        {
            var result = new AlignedFloats(tile.Length);
            TileMatrix.Apply<T>(matrix.Pointer, tile.Pointer, result.Pointer, states);
            return result.Span.ToArray();
        }
        Assert.Equal(expected, Product<OneLane>());
        Assert.Equal(expected, Product<Lanes128>());
        Assert.Equal(expected, Product<Lanes256>());
        Assert.Equal(expected, Product<Lanes512>());
    }

    /// <summary>With few places and few lengths, requests that differ in one respect meet in the same place.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Kept_matrices_give_the_vectors_of_a_new_kernel(int keptEdges)
    {
        var random = new Random(keptEdges);
        ClassTables[] models = [TablesOf("LG+G4{0.8}"), TablesOf("WAG+G4{2}")];
        Pattern[] patterns = [.. Enumerable.Range(0, Tile).Select(column => new Pattern(column, 1, 0))];
        SiteBlock[] blocks = Array.ConvertAll<ClassRange, SiteBlock>(
            [new(0, 2), new(0, 4), new(2, 2)],
            classes => new SiteBlock(patterns, [classes], states: 20)
        );
        AlignedFloats first = RandomFloats(blocks[1].Length, random);
        AlignedFloats second = RandomFloats(blocks[1].Length, random);
        byte[] codes = [.. Enumerable.Range(0, blocks[0].CodeLength).Select(_ => (byte)random.Next(20))];
        BlockKernel[] kernels = Array.ConvertAll(Enum.GetValues<VectorWidth>(), width =>
            BlockKernel.For(width, keptEdges)
        );

        for (int request = 0; request < 200; request++)
        {
            (ClassTables tables, SiteBlock block) = (models[random.Next(2)], blocks[random.Next(3)]);
            (bool isFromTip, double length) = (random.Next(2) == 0, 0.1 * random.Next(2));
            float[] Message(BlockKernel kernel)
            {
                var result = new AlignedFloats(block.Length);
                fixed (byte* tip = codes)
                {
                    if (isFromTip)
                        kernel.FromTip(block, tables, tip, length, result.Pointer);
                    else
                        kernel.Propagate(block, tables, first.Pointer, second.Pointer, length, result.Pointer);
                }
                return result.Span.ToArray();
            }
            float[] expected = Message(BlockKernel.For(VectorWidth.Scalar));
            Assert.All(kernels, kernel => Assert.Equal(expected, Message(kernel)));
        }
    }

    private static ClassTables TablesOf(string spec)
    {
        SiteModel model = new Scored(spec, taxa: 4, sites: 20).Model;
        return new ClassTables(new ProcessTables(model.Process, Alphabet.Protein), model.Classes());
    }

    private static AlignedFloats RandomFloats(int count, Random random)
    {
        var floats = new AlignedFloats(count);
        foreach (ref float value in floats.Span)
            value = random.NextSingle();
        return floats;
    }
}
