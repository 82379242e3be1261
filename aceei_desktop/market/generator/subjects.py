"""Words for the titles of synthetic courses: topics, by the code of their subject."""

from collections.abc import Mapping

Subjects = Mapping[str, tuple[str, ...]]

GENERAL: Subjects = {
    "ART": ("Drawing", "Photography", "Ceramics", "Film", "Music Theory"),
    "BIO": ("Genetics", "Ecology", "Neuroscience", "Marine Life", "Botany"),
    "CS": ("Programming", "Algorithms", "Databases", "Robotics", "Machine Learning"),
    "ECON": ("Microeconomics", "Game Theory", "Market Design", "Finance", "World Trade"),
    "HIST": ("Ancient Rome", "The Silk Roads", "Modern Africa", "Revolutions", "History of Science"),
    "MATH": ("Calculus", "Statistics", "Linear Algebra", "Number Theory", "Geometry"),
}

LAW: Subjects = {
    "CORP": ("Corporations", "Securities", "Bankruptcy", "Antitrust", "Mergers", "Tax", "Banking Law"),
    "CRIM": ("Criminal Procedure", "Evidence", "Sentencing", "White-Collar Crime", "Juvenile Justice"),
    "ETH": ("Legal Ethics", "The Legal Profession", "Judicial Conduct", "Ethics in Practice"),
    "INTL": ("International Law", "Human Rights", "Trade Law", "Arbitration", "Law of the Sea"),
    "IP": ("Copyright", "Patents", "Trademarks", "Privacy", "Internet Law"),
    "PUB": ("Administrative Law", "Federal Courts", "Free Speech", "Election Law", "Environmental Law"),
}
