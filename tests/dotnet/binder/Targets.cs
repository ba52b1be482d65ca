// Prints what Roslyn binds: the target of each call, `new` and element access, and the type of each local.
// Its one argument is a file of compiler arguments. comparison.ts prints our answers in the same way.
using System;
using System.IO;
using System.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

var options = CSharpCommandLineParser.Default.Parse(File.ReadAllLines(args[0]), Directory.GetCurrentDirectory(), null);
var compilation = CSharpCompilation.Create(
    "Test",
    options.SourceFiles.Select(file =>
        CSharpSyntaxTree.ParseText(File.ReadAllText(file.Path), options.ParseOptions, file.Path)),
    options.MetadataReferences.Select(reference => MetadataReference.CreateFromFile(reference.Reference)),
    options.CompilationOptions);

using var output = new StreamWriter(Console.OpenStandardOutput());
foreach (var tree in compilation.SyntaxTrees)
{
    var model = compilation.GetSemanticModel(tree);
    foreach (var node in tree.GetRoot().DescendantNodes(node => node is not AttributeSyntax))
    {
        var (kind, span, answer) = node switch
        {
            InvocationExpressionSyntax or BaseObjectCreationExpressionSyntax or ConstructorInitializerSyntax =>
                ("call", node.Span, Target(model.GetSymbolInfo(node).Symbol)),
            ElementAccessExpressionSyntax when model.GetSymbolInfo(node).Symbol is IPropertySymbol indexer =>
                ("indexer", node.Span, Target(indexer.GetMethod ?? indexer.SetMethod, "Item")),
            VariableDeclaratorSyntax local =>
                ("local", local.Identifier.Span, LocalType(model.GetDeclaredSymbol(node))),
            ForEachStatementSyntax loop => ("local", loop.Identifier.Span, LocalType(model.GetDeclaredSymbol(node))),
            SingleVariableDesignationSyntax => ("local", node.Span, LocalType(model.GetDeclaredSymbol(node))),
            _ => (null, default, null),
        };
        if (answer != null) output.WriteLine($"{tree.FilePath}\t{kind}\t{span.Start}\t{span.End}\t{answer}");
    }
}

static string LocalType(ISymbol symbol) => symbol is ILocalSymbol local ? Print(local.Type) : null;

static string Target(ISymbol symbol, string indexerName = null)
{
    if (symbol is not IMethodSymbol called) return null;
    if (called.MethodKind is MethodKind.DelegateInvoke or MethodKind.FunctionPointerSignature) return "invoke";
    if (called.MethodKind == MethodKind.LocalFunction) return $"local {called.Name}";
    var method = (called.ReducedFrom ?? called).OriginalDefinition;
    if (method is { Name: ".ctor", IsImplicitlyDeclared: true, Parameters: [], ContainingType.IsValueType: true })
        return "zeroed";
    method = method.AssociatedExtensionImplementation ?? method;
    var parameters = method.AssociatedSymbol is IPropertySymbol indexer ? indexer.Parameters : method.Parameters;
    var types = string.Join(", ", parameters.Select(one => RefPrefix(one.RefKind) + Print(one.Type)));
    var arity = method.Arity > 0 ? $"`{method.Arity}" : "";
    return $"{FullName(method.ContainingType)}.{indexerName ?? method.Name}{arity}({types})";
}

static string RefPrefix(RefKind kind) =>
    kind switch { RefKind.None => "", RefKind.Ref => "ref ", RefKind.Out => "out ", _ => "in " };

static string FullName(INamedTypeSymbol type)
{
    var name = type.Name + (type.Arity > 0 ? $"`{type.Arity}" : "");
    if (type.ContainingType != null) return $"{FullName(type.ContainingType)}.{name}";
    return type.ContainingNamespace.IsGlobalNamespace ? name : $"{type.ContainingNamespace}.{name}";
}

static string Print(ITypeSymbol type) => type switch
{
    IErrorTypeSymbol => "?",
    IArrayTypeSymbol array => $"{Print(array.ElementType)}[{new string(',', array.Rank - 1)}]",
    IPointerTypeSymbol pointer => $"{Print(pointer.PointedAtType)}*",
    IFunctionPointerTypeSymbol => "functionPointer",
    INamedTypeSymbol { IsAnonymousType: true } => "<anonymous>",
    INamedTypeSymbol { SpecialType: SpecialType.System_Void } => "void",
    INamedTypeSymbol { Arity: > 0 } named => $"{named.Name}<{string.Join(", ", named.TypeArguments.Select(Print))}>",
    _ => type.Name,
};
