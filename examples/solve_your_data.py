"""From numbers to a packing, and to files that a spreadsheet opens."""

import augnet

problem = augnet.Problem(
    values=[120, 80, 95, 40, 150],
    requirements=[[30, 20, 25, 5, 45], [2, 1.5, 3, 0.5, 2.5]],  # a row for each resource
    capacities=[80, 5.5],
    items=["Bridge", "Park", "School", "Signs", "Tram"],
    resources=["budget", "crews"],
)
result = augnet.solve(problem, strategy="evolve", time_limit=1)
print(f"Pack {', '.join(result.chosen)} for {result.value}, using {result.usage}.")
print(f"No packing can beat {result.upper_bound:.1f}.")
problem.save("town.xlsx")
result.save("town-plan.csv")
