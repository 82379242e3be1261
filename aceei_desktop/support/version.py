APP_NAME = "A-CEEI Desktop"
VERSION = "1.1.0"
