using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

class Limits;

class Scopes(IServiceScopeFactory scopes)
{
    Limits OfUnknownLifetime()
    {
        using var scope = scopes.CreateScope();
        return scope.ServiceProvider.GetRequiredService<Limits>(); // expect: DL210
    }

    ILogger OfTheHost()
    {
        using var scope = scopes.CreateScope();
        return scope.ServiceProvider.GetRequiredService<ILogger<Scopes>>();
    }
}
