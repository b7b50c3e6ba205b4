"""Mending a broken ring with a loss in PyTorch. Run: python topological_loss.py loss.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import torch

import morse_sandwich as ms


def ring_loss(image: torch.Tensor) -> torch.Tensor:
    """It is 0 for one bright object with one loop, which is born at 1 and dies at 0."""
    diagram = ms.persistence(image.detach().numpy(), superlevel=True, connectivity="corners")
    pairs = diagram.top(len(diagram))
    pairs = pairs[pairs.is_finite]
    # The diagram only picks the pixels. Their values come from the tensor, and so have a gradient.
    values = image.flatten()
    birth, death = values[pairs.birth_vertex], values[pairs.death_vertex]
    losses = (birth - death) ** 2
    loop = np.flatnonzero(pairs.dimension == 1)[0]
    losses[loop] = (birth[loop] - 1) ** 2 + death[loop] ** 2
    return losses.sum()


# A noisy ring with three faint stretches, as a network might predict it.
y, x = np.ogrid[-24:24, -24:24]
gaps = 0.7 * np.cos(1.5 * np.arctan2(y, x)) ** 20
ring = np.exp(-(((np.hypot(x, y) - 15) / 2.5) ** 2)) * (1 - gaps)
start = torch.tensor(ring + np.random.default_rng(0).normal(0, 0.08, ring.shape))

image = start.clone().requires_grad_()
optimiser = torch.optim.SGD([image], lr=0.2)
for _ in range(500):
    optimiser.zero_grad()
    ring_loss(image).backward()
    optimiser.step()

axes = plt.figure(figsize=(11, 3), layout="constrained").subplots(1, 4)
for column, name, tensor in ((0, "before", start), (2, "after", image)):
    result = tensor.detach().numpy()
    diagram = ms.persistence(result, superlevel=True, connectivity="corners")
    print(f"{name}: Betti numbers {diagram.betti(0.5)[:2].tolist()} at 0.5")
    axes[column].imshow(result, cmap="gray", vmin=-0.2, vmax=1.2)
    axes[column].set(title=name, xticks=[], yticks=[])
    diagram.plot(axes[column + 1]).set(xlabel="birth", ylabel="death")
    axes[column + 1].legend(fontsize=7)
plt.savefig(sys.argv[1])
