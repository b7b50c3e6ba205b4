"""Telling textures apart with scikit-learn. Run: python learn_textures.py textures.png"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from gudhi.representations import PersistenceImage
from skimage import data, util
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import morse_sandwich as ms

# Each photograph is cut into 256 patches, which all get the same mean and contrast.
names = ["brick", "grass", "gravel"]
photographs = np.concatenate([getattr(data, name)() for name in names]).astype(float)
patches = util.view_as_blocks(photographs, (32, 32)).reshape(-1, 32, 32)
patches -= patches.mean(axis=(1, 2), keepdims=True)
patches /= patches.std(axis=(1, 2), keepdims=True)
kind, is_left = np.arange(len(patches)) // 256, np.arange(len(patches)) % 16 < 8

# A persistence image turns a diagram into a vector of a fixed length. It takes finite pairs only.
diagrams = [d[d.is_finite] for d in ms.persistence_many(patches, connectivity="corners")]
imager = PersistenceImage(0.25, lambda pair: pair[1], [10, 10], [-3, 3, 0, 3])
features = np.hstack([imager.fit_transform([d.intervals(p) for d in diagrams]) for p in (0, 1)])

# It learns from the left half of each photograph, and is tested on the right.
for name, rows in (("pixels", patches.reshape(len(patches), -1)), ("diagrams", features)):
    model = make_pipeline(StandardScaler(), LogisticRegression(max_iter=2000))
    score = model.fit(rows[is_left], kind[is_left]).score(rows[~is_left], kind[~is_left])
    print(f"from {name}: {score:.0%} right")

_, axes = plt.subplots(3, 6, figsize=(9, 4.2), layout="constrained")
for k, row in enumerate(axes):
    for ax, patch in zip(row[:4], patches[kind == k][::67]):
        ax.imshow(patch, cmap="gray")
    for p, mean in enumerate(features[kind == k].mean(axis=0).reshape(2, 10, 10)):
        row[4 + p].imshow(mean, vmin=0, vmax=np.quantile(features, 0.995))
        axes[0, 4 + p].set_title(f"mean, dimension {p}", size=10)
    row[0].set_ylabel(names[k])
plt.setp(axes, xticks=[], yticks=[])
plt.savefig(sys.argv[1])
