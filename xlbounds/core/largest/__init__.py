"""Treaties on the ranked claims: largest claims and ECOMOR."""
