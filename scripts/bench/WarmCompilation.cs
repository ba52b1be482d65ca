// Does what an editor built on Roslyn does after each edit of one file, and prints the milliseconds that each took.
using System;
using System.Collections.Immutable;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Text.Json;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

var job = JsonSerializer.Deserialize<Job>(File.ReadAllText(args[0]), JsonSerializerOptions.Web);
var analyzers = job.Analyzers
    .SelectMany(path => new AnalyzerFileReference(path, new Loader()).GetAnalyzers(LanguageNames.CSharp))
    .Where(analyzer => analyzer.SupportedDiagnostics.Any(rule => job.Rules.Contains(rule.Id)))
    .ToImmutableArray();
var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
    .WithSpecificDiagnosticOptions(job.Rules.ToImmutableDictionary(id => id, _ => ReportDiagnostic.Warn));
var compilation = CSharpCompilation.Create(
    "Bench",
    job.Sources.Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
    job.References.Select(path => MetadataReference.CreateFromFile(path)),
    options);
var tree = compilation.SyntaxTrees.Single(tree => tree.FilePath == job.Edited);

int? known = null;
foreach (var edit in job.Edits)
{
    var watch = Stopwatch.StartNew();
    var change = new TextChange(new TextSpan(edit.Offset, edit.Removed), edit.Text);
    var edited = tree.WithChangedText(tree.GetText().WithChanges(change));
    (compilation, tree) = (compilation.ReplaceSyntaxTree(tree, edited), edited);
    var analysis = compilation.WithAnalyzers(analyzers);
    var findings = await analysis.GetAnalyzerSemanticDiagnosticsAsync(compilation.GetSemanticModel(tree), null, default);
    Console.WriteLine(watch.Elapsed.TotalMilliseconds);
    if (findings.Length == known) throw new InvalidOperationException("The peer did not notice an edit.");
    known = findings.Length;
}

record Edit(int Offset, int Removed, string Text);

record Job(string[] Analyzers, string[] Rules, string[] Sources, string[] References, string Edited, Edit[] Edits);

class Loader : IAnalyzerAssemblyLoader
{
    public void AddDependencyLocation(string fullPath) { }

    public Assembly LoadFromPath(string fullPath) => Assembly.LoadFrom(fullPath);
}
