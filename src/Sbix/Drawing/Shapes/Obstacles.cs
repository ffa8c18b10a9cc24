using System.Runtime.InteropServices;

namespace Sbix.Drawing;

/// <summary>What is on a figure already, filed in a grid, so that free room for a label is quick to find.</summary>
internal sealed class Obstacles
{
    private const double SmallestCell = 32;

    // Lines are filed in pieces of a cell's length; on a huge figure the cells grow, which bounds the memory.
    private const double MostPieces = 1e6;

    private readonly Dictionary<(int, int), List<Box>> cells = [];
    private readonly double cellSize;

    public Obstacles(Figure figure)
    {
        double ink = figure.Layers.SelectMany(Segments).Sum(segment => (segment.To - segment.From).Length);
        cellSize = Math.Max(SmallestCell, ink / MostPieces);
        foreach (Layer layer in figure.Layers)
        {
            foreach (var (from, to) in Segments(layer))
                AddLine(from, to, layer.Pen.Width / 2);
            foreach (Label label in layer.Labels)
                Add(label.Box);
        }
    }

    /// <summary>Takes the room of <paramref name="box"/>, if it is free.</summary>
    public bool TryTake(Box box)
    {
        if (CellsOf(box).Any(cell => cells.TryGetValue(cell, out List<Box>? boxes) && boxes.Exists(box.Overlaps)))
            return false;
        Add(box);
        return true;
    }

    private static IEnumerable<(Point From, Point To)> Segments(Layer layer) =>
        layer.Outlines.SelectMany(outline => outline.Corners().Zip(outline.Corners().Skip(1)));

    public void AddLine(Point from, Point to, double halfWidth)
    {
        double length = (to - from).Length,
            pieces = Math.Ceiling(length / cellSize);
        for (int piece = 0; piece < pieces; piece++)
        {
            Point middle = from + ((piece + 0.5) / pieces * (to - from));
            Add(new Box(middle, 1 / length * (to - from), (length / pieces / 2) + halfWidth, halfWidth));
        }
    }

    private void Add(Box box)
    {
        foreach (var cell in CellsOf(box))
            (CollectionsMarshal.GetValueRefOrAddDefault(cells, cell, out _) ??= []).Add(box);
    }

    private IEnumerable<(int, int)> CellsOf(Box box)
    {
        Point first = 1 / cellSize * (box.Centre - box.Extent),
            last = 1 / cellSize * (box.Centre + box.Extent);
        for (int column = (int)Math.Floor(first.X); column <= last.X; column++)
        {
            for (int row = (int)Math.Floor(first.Y); row <= last.Y; row++)
                yield return (column, row);
        }
    }
}
