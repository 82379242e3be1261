APP_NAME = "A-CEEI Desktop"
VERSION = "1.0.0"
